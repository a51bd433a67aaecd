#pragma once

#include "shrink/candidate_tester.hpp"

#include <functional>

namespace whittle::engine {

/// A failing tape on its way to a minimum. Each pass proposes candidates to one.
class Reduction {
public:
    Reduction(CandidateTester& tester, Tape start, std::function<void(const Tape&)> onBetter = {})
        : tester_(tester), best_(std::move(start)), onBetter_(std::move(onBetter))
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
    CandidateTester& tester_;
    Tape best_;
    std::function<void(const Tape&)> onBetter_;
    std::uint64_t gains_ = 0;
};

} // namespace whittle::engine
