#pragma once

#include "execute/journal.hpp"
#include "worker/channel.hpp"
#include "worker/spec_support.hpp"

namespace whittle::engine {

/// The worker's end of its connection. The process must have the descriptors that worker_process.hpp names.
class Worker {
public:
    /// Forks the guard, and returns only in the worker.
    explicit Worker(std::uint64_t memoryLimitMiB);

    /// Loads the subject, then answers requests until the engine hangs up. Returns the exit status.
    int serve(const Subject& subject, SpecSupport specSupport);

private:
    JournalMemory journal_;
    std::uint64_t memoryLimitMiB_;
    pid_t engine_;
    Channel channel_;
    std::size_t descriptorsBeforeLoading_ = 0;
};

/// The main function of whittle-worker.
int workerMain(int argc, char** argv, SpecSupport specSupport);

} // namespace whittle::engine
