#pragma once

#include "worker/spec_support.hpp"

namespace whittle::engine {

/// Runs a worker process from start to end: loads the subject, then answers requests until the engine hangs up.
/// The process must have the descriptors that worker_process.hpp names. Returns its exit status.
int runWorker(const Subject& subject, std::uint64_t memoryLimitMiB, SpecSupport specSupport);

/// The main function of whittle-worker.
int workerMain(int argc, char** argv, SpecSupport specSupport);

} // namespace whittle::engine
