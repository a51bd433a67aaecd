#pragma once

#include "core/settings.hpp"
#include "execute/journal.hpp"

namespace whittle::engine {

/// What the engine knows about a worker that has ended.
struct ProcessExit {
    /// Set if the worker was killed for making no progress for this long.
    std::optional<Seconds> timeout;
    std::uint64_t memoryLimitMiB = 0;
    /// The last part of the worker's output. It is only for showing, because a SUT can print anything.
    std::string output;
};

/// Works out why a worker ended, and fills in the violation's kind, cause and message.
/// It also fills in the stack, as addresses that symbolise() can resolve.
void diagnoseExit(Violation& violation, const Journal& journal, const ProcessExit& ended);

/// Returns the report with which a sanitizer ended the worker, or an empty string if none did.
std::string fatalSanitizerReport(const Journal& journal);

/// Fills in the violation of a case whose threads all wait for one another, or spin for ever.
void describeStall(Violation& violation, const Journal& journal);

/// Adds what the crash handler noted about the thread and the stack, once `diagnoseExit` has given the kind.
void addCrashOrigin(Violation& violation, const Journal& journal);

} // namespace whittle::engine
