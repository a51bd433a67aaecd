#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

/// Calls sbatch, squeue, scancel and scontrol, and reads their answers. The user's environment variables cannot change
/// what these calls see. An empty cluster name means the local cluster.
namespace whittle::cli::slurm {

struct Job {
    std::string id;
    std::string cluster;
};

/// A task of a job array that has not ended.
struct Task {
    bool running = false;
    /// Why the task waits, in Slurm's words. This is empty if it runs, or if Slurm gives no reason.
    std::string reason;
};

/// The tasks that have not ended, by their index in the array.
using Queue = std::map<std::uint32_t, Task>;

/// Throws Error if one of the options would keep sbatch from answering at once with a job's id.
void checkOptions(const std::vector<std::string>& sbatchOptions);

/// Returns the clusters to which sbatch may send a job, given these options and the environment.
std::set<std::string> possibleClusters(const std::vector<std::string>& sbatchOptions);

/// Throws Error if sbatch reports no job. The job may be in the queue even so, as when the answer timed out.
Job submit(std::vector<std::string> arguments);

/// Returns nullopt if Slurm did not answer.
std::optional<Queue> queue(const std::string& cluster, const std::string& jobName);

/// Returns the command that cancels `jobs`, which are ids or a filter of scancel's.
std::vector<std::string> cancelCommand(const std::string& cluster, const std::vector<std::string>& jobs);
bool cancel(const std::string& cluster, const std::vector<std::string>& jobs);

/// Returns a sentence that names the cluster's limit, if an array with the indices 1 to `size` is above it.
std::optional<std::string> exceededArrayLimit(const std::string& cluster, std::uint32_t size);

/// Returns this process's environment without the variables that filter or redirect squeue, scancel and scontrol.
std::vector<std::string> queryEnvironment();

} // namespace whittle::cli::slurm
