#pragma once

#include "campaign/test_context.hpp"
#include "core/failure.hpp"

namespace whittle::engine {

/// Traces the case in a fresh worker until it does not pass, at most `chances` times. Returns the last trace.
TraceResult traceUntilItFails(const TestContext& context, const Case& input, unsigned chances);

struct RecurrenceResult {
    Recurrence recurrence;
    /// If the case fails in varying ways, the ways other than the target.
    std::vector<Violation> otherWays{};
};

/// Replays a tape in fresh and in used workers, to measure how reliably it fails as `target` does, and in which kind
/// of process. `traced` is a first replay of the tape, in a fresh worker. If it did not fail in that way, it is
/// replaced by a replay that does.
RecurrenceResult measureRecurrence(const TestContext& context, const Tape& tape, const Violation& target,
                                   Seconds timeout, TraceResult& traced);

/// Returns whether a fresh worker meets the violation again when it repeats the search up to `run`.
bool recursAfterEarlierRuns(const TestContext& context, const SearchParameters& parameters, std::uint64_t run,
                            const Violation& target);

} // namespace whittle::engine
