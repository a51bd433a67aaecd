#pragma once

#include "cli/outputs.hpp"
#include "cli/search.hpp"

namespace whittle::cli {

struct Cluster {
    /// 0 where the search runs here.
    std::uint32_t shards = 0;
    std::vector<std::string> sbatchOptions;
};

/// Runs the search as a Slurm job array, and delivers the merged report. The nodes must see this program, the plugin
/// and the working directory at the same paths.
Exit runOnSlurm(Search search, const Cluster& cluster, const Outputs& outputs, Console& console,
                const std::stop_token& stop);

} // namespace whittle::cli
