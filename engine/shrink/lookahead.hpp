#pragma once

#include "shrink/reduction.hpp"

namespace whittle::engine {

/// Predicts the candidates that some passes will try next, so that idle workers can run them early.
///
/// A pass is ordinary code that waits for each outcome. To see ahead, this runs it again from its start on a copy. The
/// copy is given the outcomes so far, and then guesses. The real pass is unaffected, and so is what it reaches.
class Lookahead {
public:
    /// While it lives, it watches `reduction`, to which the caller is about to apply `passes`.
    Lookahead(CandidateTester& tester, Reduction& reduction, std::function<void(Reduction&)> passes);
    Lookahead(const Lookahead&) = delete;
    ~Lookahead();

private:
    using Clock = CandidateTester::Clock;

    std::shared_ptr<const Tape> test(const Tape& candidate);
    void predict();
    /// Returns the candidate that comes after those not yet known have had these outcomes. True is a failure.
    std::optional<Tape> candidateAfter(const std::vector<bool>& guesses);

    CandidateTester& tester_;
    Reduction& reduction_;
    Reduction::Test ownTest_;
    std::function<void(Reduction&)> passes_;
    Tape start_;
    std::vector<std::shared_ptr<const Tape>> outcomes_;
    /// An estimate of how likely the next candidate is to fail, which weighs recent ones most.
    double chanceOfFailing_ = 0.3;
    Clock::time_point nextPrediction_;
};

} // namespace whittle::engine
