#pragma once

#include "core/failure.hpp"
#include "core/settings.hpp"
#include "shrink/candidate_cache.hpp"
#include "shrink/case_runner.hpp"

#include <set>

namespace whittle::engine {

/// Thrown by CandidateTester when its time or its allowance of steps has run out.
struct BudgetExhausted {};

/// What the candidates showed besides the failure itself.
struct ShrinkEvidence {
    /// The simplest case of each other failure that was met.
    std::vector<Execution> others;
    /// Commands that were blocked in some candidate.
    std::set<std::uint32_t> blocked;
};

/// Runs the candidates for one failure, and keeps the accounts.
class CandidateTester {
public:
    using Clock = std::chrono::steady_clock;

    CandidateTester(CaseRunner& runner, const Execution& failing, Clock::time_point deadline);

    /// What ran, if it failed in the same way as the target.
    std::shared_ptr<const Tape> run(const Tape& candidate);
    /// The next of the cases near `tape` that fails in the same way, if one of a batch does.
    std::optional<Tape> searchNear(const Tape& tape);
    /// As `run`, with no memory, and with all that happened.
    Execution runUncached(const Tape& candidate);
    /// Lets every candidate run again.
    void forget() { cache_ = CandidateCache(target); }

    /// From now on throws BudgetExhausted after this many steps, or at this time. Other failures are no longer kept.
    void limitTo(std::uint64_t steps, Clock::time_point deadline);
    bool failsAsTarget(const Execution& execution) const;

    /// It changes only when a concurrent failure proves to need no threads.
    Violation target;
    Shrinking counts;
    ShrinkEvidence evidence;

private:
    void spend(std::uint64_t steps);
    void account(const Execution& execution);
    bool isSequentialForm(const Execution& execution) const;

    CaseRunner& runner_;
    CandidateCache cache_;
    bool targetIsConcurrent_;
    Clock::time_point deadline_;
    std::optional<std::uint64_t> allowance_;
    std::uint64_t nextNearRun_ = 1;
};

} // namespace whittle::engine
