#pragma once

#include "execute/journal.hpp"

namespace whittle::engine {

/// Forks, and returns only in the child, which is the worker. The parent stays as its guard and runs no code of
/// the plugin's. It kills the worker when it passes the memory limit (0 is none), on SIGTERM, or when the other
/// end of `socket` closes, however the engine ended; SIGQUIT first makes the worker record its stack. Once the
/// worker is gone it kills all that the worker started, writes the journal's ending, and exits.
void forkGuarded(Journal& journal, int socket, std::uint64_t memoryLimitMiB);

} // namespace whittle::engine
