#pragma once

#include "core/failure.hpp"
#include "core/settings.hpp"
#include "shrink/candidate_cache.hpp"
#include "shrink/case_runner.hpp"

#include <set>

namespace whittle::engine {

/// Thrown by CandidateTester when its time or its allowance of steps has run out.
struct BudgetExhausted {};

/// What was learned from the candidates, apart from the failure itself.
struct ShrinkEvidence {
    /// The simplest case of each other failure that was met.
    std::vector<Execution> others;
    /// Failures that only the invented cases of stage 3 met, or that came after the limit on `others`.
    std::vector<Execution> furtherOthers;
    /// Commands that were blocked in some candidate.
    std::set<std::uint32_t> blocked;
};

/// Decides whether a candidate fails in the same way as the failure being shrunk, which is called the target.
/// It caches the outcomes, counts the work, and throws BudgetExhausted when the budget is used up.
class CandidateTester {
public:
    using Clock = std::chrono::steady_clock;

    CandidateTester(CaseRunner& runner, const Execution& failing, Clock::time_point deadline);

    /// Returns the tape as it ran if it failed in the same way as the target, and otherwise null.
    std::shared_ptr<const Tape> run(const Tape& candidate);
    /// Runs the next batch of random cases near `tape`, and returns one that fails as the target does, if any.
    /// `limitTo` must have been called.
    std::optional<Tape> searchNear(const Tape& tape);
    /// Runs the candidate without the cache, and returns all that happened.
    Execution runUncached(const Tape& candidate);
    /// Runs the candidate for its observations. Only `run` says whether it counts as failing.
    Execution observe(const Tape& candidate);
    /// Returns the outcome of the candidate if `run` would not have to run it on the SUT, and otherwise null.
    const CandidateCache::Entry* known(const Tape& candidate);
    /// Returns a guess at what `run` returns for the candidate if it fails.
    std::shared_ptr<const Tape> asItWouldRun(const Tape& candidate);
    /// These two are those of the CaseRunner.
    unsigned width() const { return runner_.width(); }
    void anticipate(const std::vector<Tape>& tapes) { runner_.anticipate(tapes); }
    /// Empties the cache, so that every candidate can run again.
    void forget() { cache_ = CandidateCache(target); }
    void searchSchedulesHarder()
    {
        forget();
        runner_.searchSchedulesHarder();
    }

    /// From now on throws BudgetExhausted after this many steps, or when one job would have reached this time.
    /// So more jobs do the same work sooner.
    void limitTo(std::uint64_t steps, Clock::time_point deadline);
    bool failsAsTarget(const Execution& execution) const;

    /// The failure being shrunk.
    const Violation target;
    Shrinking counts;
    ShrinkEvidence evidence;

private:
    void spend(std::uint64_t steps);
    void recordExecution(const Execution& execution);
    void keepOther(const Execution& execution);
    bool failsWithoutThreads(const Tape& tape);

    CaseRunner& runner_;
    CandidateCache cache_;

    Clock::time_point deadline_;
    Seconds timeSavedBeforeLimit_{0};
    /// The steps that may still run. It is empty until `limitTo` is called.
    std::optional<std::uint64_t> allowance_;
    std::uint64_t nextNearRun_ = 1;
};

} // namespace whittle::engine
