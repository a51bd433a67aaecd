#pragma once

#include "cli/job_array.hpp"
#include "cli/outputs.hpp"

namespace whittle::cli {

/// Runs the search as a Slurm job array, and delivers the merged report. The nodes must see this program, the plugin
/// and the working directory at the same paths.
Exit runOnSlurm(Search search, const Cluster& cluster, const Outputs& outputs, Console& console,
                const std::stop_token& stop);

} // namespace whittle::cli
