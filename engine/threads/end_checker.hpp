#pragma once

#include "execute/instance.hpp"
#include "threads/linearize.hpp"

namespace whittle::engine {

/// Runs the invariants and the final check for each model state that an order of the concurrent calls ends in.
///
/// There is only one SUT, and the checks may change it, as one that drains a queue does. So a state is tried in a copy
/// of the process. Copies are slow, and a case is repeated many times: once a copy has shown that the checks leave the
/// SUT as it is, the case's other attempts do without.
class EndChecker {
public:
    void beginCase(const TestInfo& test);
    /// `start` is the model's state before the branches.
    void beginAttempt(RewindableModel::Saved start);
    /// Lets go of the attempt's states, which must not outlive its SUT.
    void endAttempt();

    /// Returns whether the checks pass in the model's current state. It also returns true to end the search for an
    /// order, if it cannot tell or if the instance has a violation.
    bool accepts(Instance& instance, RewindableModel& model);
    /// Call this if no state was accepted. Returns false if the checks pass on the real SUT after all.
    bool confirmRejection(Instance& instance, RewindableModel& model);

    /// The invariant or final check that failed in the first state.
    std::optional<Violation> violation;
    /// Set if a state could not be tried.
    bool undecided = false;

private:
    /// Returns nothing if the copy gave no answer.
    std::optional<bool> acceptsInCopy(Instance& instance, RewindableModel& model);
    bool acceptsInPlace(Instance& instance);

    // What is known about the test.
    const TestInfo* test_ = nullptr;
    bool changesSut_ = false;
    /// False if the checks need a thread of the SUT's, or change something outside the process.
    bool copiesWork_ = true;
    /// How many more copies must show that the checks change nothing, before that is relied on.
    unsigned proofsNeeded_ = 0;
    /// The same for checks that fail, which may stop halfway. It is absent until an attempt needs a second state.
    std::optional<unsigned> failureProofsNeeded_;

    // The current attempt.
    RewindableModel::Saved start_;
    RewindableModel::Saved firstRejected_;
    unsigned copies_ = 0;
    bool ranInPlace_ = false;
};

} // namespace whittle::engine
