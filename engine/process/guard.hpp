#pragma once

#include "execute/journal.hpp"

#include <csignal>

namespace whittle::engine {

/// The signals that a guard waits for.
constexpr std::array guardSignals{SIGCHLD, SIGTERM, SIGQUIT, SIGINT, SIGHUP};

/// Forks, and returns only in the child, which is the worker.
/// The parent stays behind as the worker's guard, and runs none of the plugin's code. It kills the worker:
/// - when the worker exceeds the memory limit, where 0 means no limit;
/// - on SIGTERM;
/// - on SIGQUIT, after making the worker record its stack;
/// - when the other end of `socket` closes, however the engine ended.
/// Once the worker is gone, the guard kills all that the worker started, removes its scratch folders, writes
/// `journal.ending`, and exits.
void forkGuarded(Journal& journal, int socket, std::uint64_t memoryLimitMiB, pid_t engine);

} // namespace whittle::engine
