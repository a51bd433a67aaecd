#pragma once

#include "shrink/candidate_tester.hpp"

#include <functional>
#include <utility>

namespace whittle::engine {

/// Holds the simplest failing tape found so far. A pass edits a copy of `best()`, and passes it to `attempt`.
class Reduction {
public:
    /// Works as CandidateTester::run does.
    using Test = std::function<std::shared_ptr<const Tape>(const Tape& candidate)>;

    Reduction(Test test, Tape start) : test_(std::move(test)), best_(std::move(start)) {}
    Reduction(CandidateTester& tester, Tape start, std::function<void(const Tape&)> onBetter = {})
        : test_([&tester](const Tape& candidate) { return tester.run(candidate); }), best_(std::move(start)),
          onBetter_(std::move(onBetter))
    {
    }

    /// Returns the test that it had.
    Test replaceTest(Test test) { return std::exchange(test_, std::move(test)); }
    const Tape& best() const { return best_; }
    std::size_t length() const { return best_.steps.size(); }
    /// Runs the candidate if it looks simpler. Returns true if it failed in the same way and is now the best.
    bool attempt(Tape candidate);
    /// Makes a tape that is known to fail the best, if it is simpler. Returns whether it was.
    bool offer(const Tape& failing);
    /// Returns how many times the best tape has improved.
    std::uint64_t gains() const { return gains_; }

private:
    Test test_;
    Tape best_;
    std::function<void(const Tape&)> onBetter_;
    std::uint64_t gains_ = 0;
};

} // namespace whittle::engine
