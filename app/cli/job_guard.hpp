#pragma once

#include "execute/descriptor.hpp"

#include <string>
#include <sys/types.h>

namespace whittle::cli {

/// A child process that cancels the Slurm jobs of one name if this process dies, as by SIGKILL or a second Ctrl-C.
/// Destroying the guard ends that child, and cancels nothing.
class JobGuard {
public:
    JobGuard(const std::string& cluster, const std::string& jobName);
    JobGuard(const JobGuard&) = delete;
    JobGuard& operator=(const JobGuard&) = delete;
    ~JobGuard();

private:
    /// The child acts when this end of its pipe closes.
    engine::Descriptor writeEnd_;
    pid_t child_ = 0;
};

} // namespace whittle::cli
