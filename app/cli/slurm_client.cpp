#include "cli/slurm_client.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "process/subprocess.hpp"

#include <algorithm>
#include <array>
#include <sstream>
#include <unistd.h>

namespace whittle::cli::slurm {

using namespace engine;

namespace {

std::vector<std::string> environmentWithout(std::initializer_list<std::string_view> prefixes)
{
    std::vector<std::string> kept;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view text = *entry;
        if (std::ranges::none_of(prefixes, [text](std::string_view prefix) { return text.starts_with(prefix); }))
            kept.emplace_back(text);
    }
    return kept;
}

std::vector<std::string> onCluster(const std::string& cluster, std::vector<std::string> command)
{
    if (!cluster.empty())
        command.insert(command.begin() + 1, "--clusters=" + cluster);
    return command;
}

/// Returns what the command printed, or nullopt if it failed or could not start.
std::optional<std::string> ask(std::vector<std::string> command)
{
    try {
        ProgramResult result = runProgram(std::move(command), queryEnvironment());
        return result.succeeded ? std::optional(std::move(result.output)) : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

/// Returns the value of the last --clusters among the options, in any of its spellings.
std::optional<std::string> clustersOption(const std::vector<std::string>& options)
{
    std::optional<std::string> value;
    for (auto option = options.begin(); option != options.end(); ++option) {
        const std::string name = option->substr(0, option->find('='));
        const bool isLong = name == "--clusters" || name == "--cluster";
        if (isLong && name != *option)
            value = option->substr(name.size() + 1);
        else if ((isLong || *option == "-M") && std::next(option) != options.end())
            value = *std::next(option);
        else if (option->starts_with("-M"))
            value = option->substr(2);
    }
    return value;
}

/// Finds the line "ID" or "ID;CLUSTER". A site's wrapper of sbatch may print other lines around it.
std::optional<Job> jobIn(const std::string& output)
{
    std::optional<Job> job;
    for (const std::string& line : printableLines(output)) {
        const std::string id = line.substr(0, line.find(';'));
        if (!id.empty() && id.find_first_not_of("0123456789") == std::string::npos)
            job = {.id = id, .cluster = id == line ? "" : line.substr(id.size() + 1)};
    }
    return job;
}

/// Any state that is not listed here, such as one from a later Slurm, counts as still in the queue.
bool hasEnded(std::string_view state)
{
    static constexpr std::array ended{"BOOT_FAIL", "CANCELLED",     "COMPLETED", "DEADLINE", "FAILED",
                                      "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED",  "TIMEOUT"};
    return std::ranges::find(ended, state) != ended.end();
}

/// Returns the number in "name = 12" or "name=12".
std::optional<std::uint64_t> configuredNumber(const std::string& configuration, std::string_view name)
{
    const std::size_t start = configuration.find(name);
    if (start == std::string::npos)
        return std::nullopt;
    std::istringstream rest(configuration.substr(start + name.size()));
    char equals = 0;
    std::uint64_t number = 0;
    return rest >> equals >> number && equals == '=' ? std::optional(number) : std::nullopt;
}

} // namespace

std::vector<std::string> queryEnvironment()
{
    return environmentWithout({"SQUEUE_", "SCANCEL_", "SCONTROL_", "SLURM_CLUSTERS=", "SLURM_BITSTR_LEN="});
}

void checkOptions(const std::vector<std::string>& sbatchOptions)
{
    static constexpr std::array refused{"--wait", "-W", "--quiet", "-Q", "--test-only"};
    for (const std::string& option : sbatchOptions)
        if (std::ranges::find(refused, option) != refused.end())
            throw Error("--sbatch=" + option + " cannot be used: Whittle needs the job's id from sbatch at once");
}

std::set<std::string> possibleClusters(const std::vector<std::string>& sbatchOptions)
{
    std::string names;
    if (const auto option = clustersOption(sbatchOptions))
        names = *option;
    else
        for (const char* variable : {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"})
            if (const char* value = std::getenv(variable))
                names.append(value).append(",");
    std::set<std::string> clusters;
    std::istringstream list(names);
    for (std::string name; std::getline(list, name, ',');)
        clusters.insert(name);
    return clusters.empty() ? std::set{std::string()} : clusters;
}

Job submit(std::vector<std::string> arguments)
{
    arguments.insert(arguments.begin(), {"sbatch", "--parsable"});
    // The other SBATCH_ variables choose resources, which is the user's business, or lose to Whittle's own options.
    const ProgramResult sbatch =
        runProgram(std::move(arguments), environmentWithout({"SBATCH_WAIT=", "SBATCH_INPUT=", "SBATCH_ERROR="}));
    if (const auto job = jobIn(sbatch.output); job && sbatch.succeeded)
        return *job;
    const std::string said = joined(printableLines(sbatch.errors.empty() ? sbatch.output : sbatch.errors), "; ");
    throw Error("Slurm refused the job: " + (said.empty() ? "sbatch printed no job id" : said));
}

std::optional<Queue> queue(const std::string& cluster, const std::string& jobName)
{
    // Ask by name, because asking by id is an error once Slurm has forgotten the job. Ask for all states, because the
    // default ones need not include a job that is suspended or being requeued.
    const auto output = ask(onCluster(cluster, {"squeue", "--noheader", "--all", "--array", "--states=all",
                                                "--name=" + jobName, "--format=%K %T %r"}));
    if (!output)
        return std::nullopt;
    Queue tasks;
    for (const std::string& line : printableLines(*output)) {
        std::istringstream fields(line);
        std::uint32_t index = 0;
        std::string state;
        // With --clusters, squeue also prints a line that names the cluster.
        if (!(fields >> index >> state) || hasEnded(state))
            continue;
        std::string reason;
        std::getline(fields >> std::ws, reason);
        const bool started = state == "RUNNING" || state == "COMPLETING";
        tasks[index] = {.running = state == "RUNNING", .reason = started || reason == "None" ? "" : reason};
    }
    return tasks;
}

std::vector<std::string> cancelCommand(const std::string& cluster, const std::vector<std::string>& jobs)
{
    std::vector<std::string> command{"scancel", "--quiet"};
    command.insert(command.end(), jobs.begin(), jobs.end());
    return onCluster(cluster, std::move(command));
}

bool cancel(const std::string& cluster, const std::vector<std::string>& jobs)
{
    return ask(cancelCommand(cluster, jobs)).has_value();
}

std::optional<std::string> exceededArrayLimit(const std::string& cluster, std::uint32_t size)
{
    const std::string configuration = ask(onCluster(cluster, {"scontrol", "show", "config"})).value_or("");
    const auto indices = configuredNumber(configuration, "MaxArraySize");
    const auto tasks = configuredNumber(configuration, "max_array_tasks");
    const auto sentence = [&cluster](const std::string& name, std::uint64_t value, std::uint64_t most) {
        return name + " is " + std::to_string(value) + (cluster.empty() ? "" : " on " + cluster) +
               ", which allows at most " + counted(most, "shard") + '.';
    };
    if (tasks && size > *tasks && (!indices || *tasks < *indices))
        return sentence("max_array_tasks", *tasks, *tasks);
    // The highest index is one less than MaxArraySize.
    if (indices && size >= *indices)
        return sentence("MaxArraySize", *indices, std::max<std::uint64_t>(*indices, 1) - 1);
    return std::nullopt;
}

} // namespace whittle::cli::slurm
