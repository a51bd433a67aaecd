#pragma once

#include "core/settings.hpp"
#include "execute/journal.hpp"

namespace whittle::engine {

/// What is known of a worker that has gone.
struct ProcessExit {
    /// Set when it was killed for making no progress for this long.
    std::optional<Seconds> timeout;
    std::uint64_t memoryLimitMiB = 0;
    /// The end of what it printed.
    std::string output;
};

/// Fills in the kind, cause and message of a fault, and its stack as bare addresses.
void diagnoseExit(Violation& violation, const Journal& journal, const ProcessExit& ended);

/// The fault of a case whose threads all wait for one another.
void describeDeadlock(Violation& violation);

} // namespace whittle::engine
