#include "cli/job_array.hpp"

#include "core/error.hpp"
#include "export/replay_command.hpp"
#include "files/documents.hpp"

#include <unistd.h>

namespace whittle::cli {

using namespace engine;
namespace fs = std::filesystem;

namespace {

/// Slurm reads a percent sign or a backslash in a log's path as a pattern, and no pattern stands for a backslash. In
/// such a folder the script writes the log. Elsewhere Slurm does, because it adds its own reason for ending a shard.
bool looksLikePattern(const fs::path& folder)
{
    return fs::absolute(folder).string().find_first_of("%\\") != std::string::npos;
}

/// Returns the script that runs one shard.
std::string shardScript(const Search& search, std::uint32_t shards, const std::string& folder)
{
    std::string script = "#!/usr/bin/env bash\nshard=$SLURM_ARRAY_TASK_ID\n";
    script += "cd " + shellWord(fs::current_path().string()) + " || exit\n";
    if (looksLikePattern(folder))
        script += "exec &>>\"" + folder + "/$shard.log\"\n";
    // Only shard 1 replays the saved failures. What the other shards find is saved after the merge.
    script += "saved=(--no-saved)\n";
    if (const auto& saved = search.settings.savedDirectory)
        script += "((shard > 1)) || saved=(--saved " + shellWord(saved->string()) + ")\n";
    script += "exec " + shellWord(fs::read_symlink("/proc/self/exe").string()) + " run";
    for (const std::string& word : searchWords(search))
        script += ' ' + shellWord(word);
    return script + R"( "${saved[@]}" --shard "$shard/)" + std::to_string(shards) + "\" --report \"" + folder +
           "/$shard.json\"\n";
}

} // namespace

JobArray::JobArray(const Search& search, const Cluster& cluster)
    : shards_(cluster.shards), sbatchOptions_(cluster.sbatchOptions),
      possibleClusters_(slurm::possibleClusters(cluster.sbatchOptions))
{
    slurm::checkOptions(sbatchOptions_);
    if (!mkdtemp(name_.data()))
        throw Error("cannot make a folder for the shards here: " + std::generic_category().message(errno));
    const std::string log = looksLikePattern(folder()) ? "/dev/null" : fs::absolute(folder() / "%a.log").string();
    writeFile(folder() / "shard.sh", shardScript(search, shards_, name_));
    sbatchOptions_.insert(sbatchOptions_.begin(),
                          "--cpus-per-task=" + std::to_string(search.settings.jobs * search.settings.threads));
    sbatchOptions_.insert(sbatchOptions_.end(), {"--open-mode=append", "--job-name=" + name_, "--output=" + log});
    for (const std::string& possible : possibleClusters_)
        guards_.try_emplace(possible, possible, name_);
}

JobArray::~JobArray()
{
    if (std::error_code ignored; jobs_.empty())
        fs::remove_all(folder(), ignored);
}

std::string JobArray::submit(const std::string& shards)
{
    std::vector<std::string> arguments = sbatchOptions_;
    arguments.insert(arguments.end(), {"--array=" + shards, name_ + "/shard.sh"});
    const slurm::Job job = slurm::submit(std::move(arguments));
    jobs_[job.cluster].push_back(job.id);
    guards_.try_emplace(job.cluster, job.cluster, name_);
    return job.id + (job.cluster.empty() ? "" : " on " + job.cluster);
}

std::string JobArray::submitAll()
{
    try {
        return submit("1-" + std::to_string(shards_));
    } catch (const Error& refusal) {
        cancel();
        std::string message = refusal.what();
        for (const std::string& cluster : possibleClusters_)
            if (const auto limit = slurm::exceededArrayLimit(cluster, shards_))
                message += '\n' + *limit;
        throw Error(message);
    }
}

std::string JobArray::resubmit(std::uint32_t shard)
{
    return submit(std::to_string(shard));
}

std::optional<slurm::Queue> JobArray::queue() const
{
    slurm::Queue all;
    for (const auto& [cluster, ids] : jobs_) {
        auto tasks = slurm::queue(cluster, name_);
        if (!tasks)
            return std::nullopt;
        all.merge(*tasks);
    }
    return all;
}

bool JobArray::cancel() const
{
    // A job's name can be changed after it is submitted, and so the known jobs are also cancelled by id.
    bool cancelled = true;
    for (const auto& [cluster, ids] : jobs_)
        cancelled = slurm::cancel(cluster, ids) && cancelled;
    for (const auto& [cluster, guard] : guards_)
        cancelled = slurm::cancel(cluster, {"--name=" + name_}) && cancelled;
    return cancelled;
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
