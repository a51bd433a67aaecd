#pragma once

#include "cli/search.hpp"
#include "files/merge.hpp"

namespace whittle::cli {

struct Cluster {
    /// 0 where the search runs here.
    std::uint32_t shards = 0;
    std::vector<std::string> sbatchOptions;
};

/// The script, the logs and the reports of one Slurm job array, in a folder that the nodes share.
class JobArray {
public:
    JobArray(const Search& search, const Cluster& cluster);
    JobArray(const JobArray&) = delete;
    JobArray& operator=(const JobArray&) = delete;
    /// The folder stays if anything was submitted.
    ~JobArray();

    std::filesystem::path folder() const { return name_; }

    /// `shards` is as --array takes it. Gives the job's id.
    std::string submit(const std::string& shards);
    /// The state of each shard that Slurm still holds. Empty where Slurm did not answer.
    std::optional<std::map<std::uint32_t, std::string>> queue() const;
    bool cancel() const;
    std::optional<engine::ShardReport> reportOf(std::uint32_t shard) const;

private:
    std::string name_ = "whittle-slurm-XXXXXX";
    std::vector<std::string> sbatchOptions_;
    std::vector<std::string> jobs_;
};

} // namespace whittle::cli
