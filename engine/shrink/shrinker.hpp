#pragma once

#include "core/test_info.hpp"
#include "shrink/reduction.hpp"

namespace whittle::engine {

/// Shrinks one failure, by applying the passes of passes/passes.hpp. Call `shrink`, then read `best` and `roles`.
/// If the CaseRunner throws, the results until then can still be read.
class Shrinker {
public:
    /// `onBetter` is called after each new best.
    Shrinker(CaseRunner& runner, const TestInfo& test, const Execution& failing, Seconds time,
             std::function<void()> onBetter = {});
    Shrinker(const Shrinker&) = delete;

    /// Makes it tell the CaseRunner which candidates are likely to come next. That changes no result.
    void lookAhead() { looksAhead_ = true; }
    /// Runs the three stages that docs/architecture.md describes, until they end or the time is up.
    void shrink();
    /// Finds out which arguments of the best tape matter. Its runs are left out of `counts`.
    std::vector<ArgumentRole> roles();

    /// Returns the simplest failing tape so far. A step that survives from the original keeps its id.
    const Tape& best() const { return reduction_.best(); }
    const Violation& target() const { return tester_.target; }
    const Shrinking& counts() const { return tester_.counts; }
    const ShrinkEvidence& evidence() const { return tester_.evidence; }

private:
    /// Runs stages 1 and 2. With `visited`, it stops at a tape that an earlier call has already gone through.
    void reduce(Reduction& reduction, std::set<std::uint64_t>* visited);
    void runRound(Reduction& reduction) const;
    void apply(Reduction& reduction, const std::function<void(Reduction&)>& passes);
    /// Repeats stages 1 and 2 for a race with no schedule, where a simpler case may have passed by luck.
    void retryRace();
    /// Runs stage 3, which alternates its passes with a random search near the best tape.
    void escapeLocalMinimum();
    Tape withKnownIds(Tape found);
    CandidateTester::Clock::time_point deadlineAfter(Seconds time) const;

    const TestInfo& test_;
    Seconds time_;
    CandidateTester::Clock::time_point deadline_;
    CandidateTester tester_;
    Reduction reduction_;
    std::uint32_t lastId_ = 0;
    bool looksAhead_ = false;
};

} // namespace whittle::engine
