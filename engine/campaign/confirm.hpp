#pragma once

#include "campaign/runner.hpp"

namespace whittle::engine {

/// One test of a campaign.
struct Bench {
    const Setup& setup;
    const std::vector<TestInfo>& tests;
    std::uint32_t test = 0;
    std::stop_token stop;

    const TestInfo& info() const { return tests[test]; }
    /// Its first request starts a fresh worker.
    Runner runner(Symbols symbols = Symbols::No) const { return {setup, stop, &tests, symbols}; }
};

inline bool failsAs(const std::optional<Fault>& fault, const Fault& target)
{
    return fault && sameWay(*fault, target);
}

inline bool isHang(const Fault& fault)
{
    return fault.kind == FaultKind::Timeout && fault.cause == "timeout";
}

/// In a fresh worker, up to `chances` times. Gives the last trace.
Traced traceUntilItFails(const Bench& bench, const Case& input, unsigned chances);

/// Replays a tape in fresh and in used workers, to see how reliably it fails as `target` says. `traced` is a first
/// replay of it; if that one did not fail so, one that does takes its place.
Recurrence measureRecurrence(const Bench& bench, const Tape& tape, const Fault& target, Seconds timeout,
                             Traced& traced);

/// Whether a fresh worker meets the fault again when it repeats the search up to `run`.
bool recursAfterEarlierRuns(const Bench& bench, const Recipe& recipe, std::uint64_t run, const Fault& target);

} // namespace whittle::engine
