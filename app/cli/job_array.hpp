#pragma once

#include "cli/search.hpp"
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

    /// Submits `shards`, written as for sbatch's --array, and returns the job's id.
    std::string submit(const std::string& shards);
    /// Returns the state of each shard that is still in Slurm's queue, or nullopt if Slurm did not answer.
    std::optional<std::map<std::uint32_t, std::string>> queue() const;
    bool cancel() const;
    std::optional<engine::ShardReport> reportOf(std::uint32_t shard) const;

private:
    std::string name_ = "whittle-slurm-XXXXXX";
    std::vector<std::string> sbatchOptions_;
    std::vector<std::string> jobs_;
};

} // namespace whittle::cli
