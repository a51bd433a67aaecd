#include "threads/end_checker.hpp"

#include "threads/process_copy.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

bool passesEndChecks(Instance& instance)
{
    return instance.checkInvariants() && instance.finish();
}

} // namespace

void EndChecker::beginCase(const TestInfo& test)
{
    constexpr unsigned firstProofs = 8;
    if (test_ != &test) {
        *this = {};
        test_ = &test;
        proofsNeeded_ = firstProofs;
    }
    proofsNeeded_ = std::max(proofsNeeded_, 1U);
}

void EndChecker::beginAttempt(RewindableModel::Saved start)
{
    start_ = std::move(start);
    violation.reset();
    undecided = ranInPlace_ = false;
    copies_ = 0;
}

void EndChecker::endAttempt()
{
    start_.reset();
    firstRejected_.reset();
}

bool EndChecker::accepts(Instance& instance, RewindableModel& model)
{
    constexpr unsigned mostCopies = 300;
    constexpr unsigned failureProofs = 4;
    if (test_->invariants.empty() && !test_->hasFinalCheck)
        return true;
    if (ranInPlace_ && copiesWork_ && !changesSut_ && !failureProofsNeeded_) {
        // The failed checks may have spoiled this attempt. It is given up, and the next ones use copies.
        failureProofsNeeded_ = failureProofs;
        return true;
    }
    const bool wantsCopy = changesSut_ || proofsNeeded_ > 0 || failureProofsNeeded_.value_or(0) > 0;
    if (wantsCopy && copiesWork_ && copies_ < mostCopies)
        if (const std::optional<bool> accepted = acceptsInCopy(instance, model))
            return *accepted;
    if (ranInPlace_ && (changesSut_ || !copiesWork_)) {
        undecided = true;
        return true;
    }
    return acceptsInPlace(instance) || instance.violation;
}

std::optional<bool> EndChecker::acceptsInCopy(Instance& instance, RewindableModel& model)
{
    ++copies_;
    // Checks that leave the SUT as it is pass again, even after they have been tried on another state.
    const auto passesAgain = [&] {
        const RewindableModel::Saved accepted = model.save();
        model.load(firstRejected_ ? firstRejected_ : start_);
        passesEndChecks(instance);
        instance.withdrawViolation();
        model.load(accepted);
        return passesEndChecks(instance);
    };
    const CopyOutcome outcome = tryInProcessCopy(
        instance.journal(), [&] { return passesEndChecks(instance); }, [&] { return changesSut_ || passesAgain(); });
    if (outcome == CopyOutcome::NoAnswer) {
        copiesWork_ = false;
        return std::nullopt;
    }
    if (outcome == CopyOutcome::FirstFailed) {
        if (!firstRejected_)
            firstRejected_ = model.save();
        return false;
    }
    changesSut_ |= outcome == CopyOutcome::SecondFailed;
    proofsNeeded_ -= std::min(proofsNeeded_, 1U);
    if (firstRejected_ && failureProofsNeeded_.value_or(0) > 0)
        --*failureProofsNeeded_;
    // The real SUT gets its checks too. If they fail now, the copy has changed something outside the process.
    if (!acceptsInPlace(instance))
        copiesWork_ = false;
    return true;
}

bool EndChecker::acceptsInPlace(Instance& instance)
{
    ranInPlace_ = true;
    if (passesEndChecks(instance))
        return true;
    std::optional<Violation> failed = instance.withdrawViolation();
    if (!violation)
        violation = std::move(failed);
    return false;
}

bool EndChecker::confirmRejection(Instance& instance, RewindableModel& model)
{
    if (!firstRejected_ || (ranInPlace_ && changesSut_))
        return true;
    violation.reset();
    model.load(firstRejected_);
    if (!acceptsInPlace(instance))
        return true;
    copiesWork_ = false;
    return false;
}

} // namespace whittle::engine
