#pragma once

#include "campaign/test_context.hpp"

namespace whittle::engine {

/// In a fresh worker, up to `chances` times. Gives the last trace.
TraceResult traceUntilItFails(const TestContext& context, const Case& input, unsigned chances);

/// Replays a tape in fresh and in used workers, to see how reliably it fails as `target` says. `traced` is a first
/// replay of it; if that one did not fail so, one that does takes its place.
Recurrence measureRecurrence(const TestContext& context, const Tape& tape, const Violation& target, Seconds timeout,
                             TraceResult& traced);

/// Whether a fresh worker meets the fault again when it repeats the search up to `run`.
bool recursAfterEarlierRuns(const TestContext& context, const SearchParameters& parameters, std::uint64_t run,
                            const Violation& target);

} // namespace whittle::engine
