#pragma once

#include "core/test_info.hpp"
#include "shrink/reduction.hpp"

namespace whittle::engine {

/// Shrinks one failure. If the oracle throws, what was reached until then can still be read.
class Shrinker {
public:
    /// `onBetter` is called after each new best.
    Shrinker(CaseRunner& runner, const TestInfo& test, const Execution& failing, Seconds time,
             std::function<void()> onBetter = {});
    Shrinker(const Shrinker&) = delete;

    /// The three stages.
    void shrink();
    std::vector<ArgumentRole> roles();

    /// A step that is also in the original has the same id.
    const Tape& best() const { return reduction_.best(); }
    const Violation& target() const { return tester_.target; }
    const Shrinking& counts() const { return tester_.counts; }
    const ShrinkEvidence& evidence() const { return tester_.evidence; }

private:
    /// Stages 1 and 2. With `visited`, it gives up at a tape that an earlier descent went through.
    void reduce(Reduction& reduction, std::set<std::uint64_t>* visited) const;
    /// Without a schedule, a simpler case may have passed by luck, so it gets further chances.
    void retryRace();
    void searchAgain();
    Tape withKnownIds(Tape found);
    CandidateTester::Clock::time_point within(Seconds time) const;

    const TestInfo& test_;
    Seconds time_;
    CandidateTester::Clock::time_point deadline_;
    CandidateTester tester_;
    Reduction reduction_;
    std::uint32_t lastId_ = 0;
};

} // namespace whittle::engine
