#pragma once

#include "core/failure.hpp"
#include "core/settings.hpp"
#include "shrink/memory.hpp"
#include "shrink/oracle.hpp"

#include <functional>
#include <set>

namespace whittle::engine {

/// Thrown by Trials when its time or its allowance of steps has run out.
struct Exhausted {};

/// What the candidates showed besides the failure itself.
struct Evidence {
    /// The simplest case of each other failure that was met.
    std::vector<Execution> others;
    /// Commands that were blocked in some candidate.
    std::set<std::uint32_t> blocked;
};

/// Runs the candidates for one failure, and keeps the accounts.
class Trials {
public:
    using Clock = std::chrono::steady_clock;

    Trials(Oracle& oracle, const Execution& failing, Clock::time_point deadline);

    /// What ran, if it failed in the same way as the target.
    std::shared_ptr<const Tape> run(const Tape& candidate);
    /// The next of the cases near `tape` that fails in the same way, if one of a batch does.
    std::optional<Tape> searchNear(const Tape& tape);
    /// As `run`, with no memory, and with all that happened.
    Execution runAfresh(const Tape& candidate);

    /// From now on throws Exhausted after this many steps, or at this time. Other failures are no longer kept.
    void ration(std::uint64_t steps, Clock::time_point deadline);
    bool failsRight(const Execution& execution) const;

    /// It changes only when a concurrent failure proves to need no threads.
    Fault target;
    Shrinking counts;
    Evidence evidence;

private:
    void spend(std::uint64_t steps);
    void account(const Execution& execution);
    bool isSequentialForm(const Execution& execution) const;

    Oracle& oracle_;
    Memory memory_;
    bool targetIsConcurrent_;
    Clock::time_point deadline_;
    std::optional<std::uint64_t> allowance_;
    std::uint64_t nextNearRun_ = 1;
};

/// A failing tape on its way to a minimum. Each pass proposes candidates to one.
class Descent {
public:
    Descent(Trials& trials, Tape start, std::function<void(const Tape&)> onBetter = {})
        : trials_(trials), best_(std::move(start)), onBetter_(std::move(onBetter))
    {
    }

    const Tape& best() const { return best_; }
    std::size_t length() const { return best_.steps.size(); }
    /// Runs the candidate if it looks simpler. True if it failed the same way, and is now the best.
    bool attempt(Tape candidate);
    /// Takes a tape that is known to fail, if it is simpler.
    bool offer(const Tape& failing);
    /// Grows with each new best.
    std::uint64_t gains() const { return gains_; }

private:
    Trials& trials_;
    Tape best_;
    std::function<void(const Tape&)> onBetter_;
    std::uint64_t gains_ = 0;
};

} // namespace whittle::engine
