#include "cli/job_array.hpp"

#include "core/error.hpp"
#include "export/replay_command.hpp"
#include "files/documents.hpp"
#include "process/subprocess.hpp"

#include <sstream>
#include <unistd.h>

namespace whittle::cli {

using namespace engine;
namespace fs = std::filesystem;

JobArray::JobArray(const Search& search, const Cluster& cluster) : sbatchOptions_(cluster.sbatchOptions)
{
    if (!mkdtemp(name_.data()))
        throw Error("cannot make a folder for the shards here: " + std::generic_category().message(errno));
    std::string command = shellWord(fs::read_symlink("/proc/self/exe").string()) + " run";
    for (const std::string& word : searchWords(search))
        command += ' ' + shellWord(word);
    // Only shard 1 replays the saved failures. What the other shards find is saved after the merge.
    std::string script = "#!/usr/bin/env bash\nshard=$SLURM_ARRAY_TASK_ID\nsaved=(--no-saved)\n";
    if (const auto& saved = search.settings.savedDirectory)
        script += "((shard > 1)) || saved=(--saved " + shellWord(saved->string()) + ")\n";
    writeFile(folder() / "shard.sh", script + "exec " + command + R"( "${saved[@]}" --shard "$shard/)" +
                                         std::to_string(cluster.shards) + "\" --report \"" + name_ +
                                         "/$shard.json\"\n");
    sbatchOptions_.insert(sbatchOptions_.begin(),
                          "--cpus-per-task=" + std::to_string(search.settings.jobs * search.settings.threads));
}

JobArray::~JobArray()
{
    if (std::error_code ignored; jobs_.empty())
        fs::remove_all(folder(), ignored);
}

std::string JobArray::submit(const std::string& shards)
{
    std::vector<std::string> words{"sbatch"};
    words.insert(words.end(), sbatchOptions_.begin(), sbatchOptions_.end());
    words.insert(words.end(), {"--parsable", "--array=" + shards, "--job-name=" + name_,
                               "--output=" + name_ + "/%a.log", name_ + "/shard.sh"});
    const ProgramResult sbatch = runProgram(words);
    const std::string job = sbatch.output.substr(0, sbatch.output.find_first_not_of("0123456789"));
    if (!sbatch.succeeded || job.empty())
        throw Error("Slurm refused the job:\n" + sbatch.errors);
    return jobs_.emplace_back(job);
}

std::optional<std::map<std::uint32_t, std::string>> JobArray::queue() const
{
    // Ask by name, because asking by id is an error once Slurm has forgotten the job.
    const ProgramResult squeue =
        runProgram({"squeue", "--noheader", "--all", "--array", "--name=" + name_, "--format=%K %T"});
    if (!squeue.succeeded)
        return std::nullopt;
    std::map<std::uint32_t, std::string> states;
    std::istringstream lines(squeue.output);
    for (std::pair<std::uint32_t, std::string> line; lines >> line.first >> line.second;)
        states.insert(line);
    return states;
}

bool JobArray::cancel() const
{
    std::vector<std::string> words{"scancel", "--quiet"};
    words.insert(words.end(), jobs_.begin(), jobs_.end());
    return runProgram(words).succeeded;
}

std::optional<ShardReport> JobArray::reportOf(std::uint32_t shard) const
{
    const fs::path file = folder() / (std::to_string(shard) + ".json");
    try {
        return readShard(file);
    } catch (const Error&) {
        return std::nullopt;
    }
}

} // namespace whittle::cli
