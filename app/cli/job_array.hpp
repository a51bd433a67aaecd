#pragma once

#include "cli/job_guard.hpp"
#include "cli/search.hpp"
#include "cli/slurm_client.hpp"
#include "files/merge.hpp"

namespace whittle::cli {

struct Cluster {
    /// This is 0 if the search runs on this machine.
    std::uint32_t shards = 0;
    std::vector<std::string> sbatchOptions;
};

/// One Slurm job array. It keeps its script, logs and reports in a folder that the nodes share.
class JobArray {
public:
    JobArray(const Search& search, const Cluster& cluster);
    JobArray(const JobArray&) = delete;
    JobArray& operator=(const JobArray&) = delete;
    /// Removes the folder only if nothing was submitted.
    ~JobArray();

    std::filesystem::path folder() const { return name_; }

    /// Submits every shard, and returns the job's id and cluster as text. Throws Error if Slurm refuses, and then
    /// leaves no job.
    std::string submitAll();
    /// Submits one shard again, and returns the same. Throws Error if Slurm refuses.
    std::string resubmit(std::uint32_t shard);
    /// Returns the shards that have not ended, or nullopt if Slurm did not answer.
    std::optional<slurm::Queue> queue() const;
    /// Cancels every job, including any that sbatch queued without saying so. Returns false if scancel failed.
    bool cancel() const;
    std::optional<engine::ShardReport> reportOf(std::uint32_t shard) const;

private:
    std::string submit(const std::string& shards);

    std::string name_ = "whittle-slurm-XXXXXX";
    std::uint32_t shards_;
    std::vector<std::string> sbatchOptions_;
    std::set<std::string> possibleClusters_;
    /// The ids of the jobs that sbatch reported, by cluster.
    std::map<std::string, std::vector<std::string>> jobs_;
    /// There is a guard for each cluster that may have a job.
    std::map<std::string, JobGuard> guards_;
};

} // namespace whittle::cli
