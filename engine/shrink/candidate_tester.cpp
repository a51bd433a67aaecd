#include "shrink/candidate_tester.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// What a candidate costs when its worker must be replaced, or waited for, in steps of a typical SUT.
constexpr std::uint64_t crashCost = 1000;
constexpr std::uint64_t timeoutCost = 20'000;
constexpr std::size_t mostOtherFailures = 8;
constexpr std::size_t mostFurtherFailures = 64;

} // namespace

CandidateTester::CandidateTester(CaseRunner& runner, const Execution& failing, Clock::time_point deadline)
    : target(*failing.violation), runner_(runner), cache_(target), deadline_(deadline)
{
    cache_.note(failing.tape, failing, true);
}

void CandidateTester::limitTo(std::uint64_t steps, Clock::time_point deadline)
{
    allowance_ = steps;
    deadline_ = deadline;
    timeSavedBeforeLimit_ = runner_.timeSaved();
}

void CandidateTester::spend(std::uint64_t steps)
{
    const Seconds saved = allowance_ ? runner_.timeSaved() - timeSavedBeforeLimit_ : Seconds(0);
    if (allowance_ == 0U || Clock::now() + saved >= deadline_)
        throw BudgetExhausted{};
    if (allowance_)
        *allowance_ -= std::min(*allowance_, steps);
}

bool CandidateTester::failsAsTarget(const Execution& execution) const
{
    return failsAs(execution.violation, target);
}

/// Every failed check in a branch looks alike, so shrinking a race could slip into a bug that needs no threads.
bool CandidateTester::failsWithoutThreads(const Tape& tape)
{
    Tape sequential = tape;
    for (TapeStep& step : sequential.steps)
        step.thread = 0;
    sequential.schedule.clear();
    const Execution execution = runUncached(sequential);
    return execution.violation && !execution.tape.concurrent();
}

void CandidateTester::keepOther(const Execution& execution)
{
    const auto same = [&](const Execution& other) { return sameFailure(*other.violation, *execution.violation); };
    for (std::vector<Execution>* kept : {&evidence.others, &evidence.furtherOthers}) {
        if (const auto known = std::ranges::find_if(*kept, same); known != kept->end()) {
            if (simpler(execution.tape, known->tape))
                *known = execution;
            return;
        }
    }
    if (!allowance_ && evidence.others.size() < mostOtherFailures)
        evidence.others.push_back(execution);
    else if (evidence.furtherOthers.size() < mostFurtherFailures)
        evidence.furtherOthers.push_back(execution);
}

void CandidateTester::recordExecution(const Execution& execution)
{
    counts.steps += execution.steps;
    std::uint64_t cost = execution.steps;
    if (execution.usedFreshWorker || (execution.violation && (execution.violation->kind == ViolationKind::Crash ||
                                                              execution.violation->origin.otherThread)))
        cost += crashCost;
    if (execution.violation && isHang(*execution.violation))
        cost += timeoutCost;
    if (allowance_)
        *allowance_ -= std::min(*allowance_, cost);
    else
        evidence.blocked.insert(execution.blocked.begin(), execution.blocked.end());
    if (execution.violation && !failsAsTarget(execution))
        keepOther(execution);
}

Execution CandidateTester::runUncached(const Tape& candidate)
{
    spend(1);
    ++counts.attempts;
    Execution execution = runner_.run(candidate);
    recordExecution(execution);
    return execution;
}

Execution CandidateTester::observe(const Tape& candidate)
{
    spend(1);
    ++counts.attempts;
    Execution execution = runner_.observe(candidate);
    if (!failsAsTarget(execution))
        execution.violation.reset();
    recordExecution(execution);
    return execution;
}

const CandidateCache::Entry* CandidateTester::known(const Tape& candidate)
{
    if (const CandidateCache::Entry* entry = cache_.find(candidate))
        return entry;
    const std::optional<Tape> onModel = allowance_ ? std::nullopt : runner_.runOnModel(candidate);
    return onModel ? cache_.find(*onModel) : nullptr;
}

std::shared_ptr<const Tape> CandidateTester::asItWouldRun(const Tape& candidate)
{
    return std::make_shared<const Tape>(runner_.runOnModel(candidate).value_or(candidate));
}

std::shared_ptr<const Tape> CandidateTester::run(const Tape& candidate)
{
    spend(1);
    if (const CandidateCache::Entry* known = cache_.find(candidate))
        return known->failing;
    // A run on the model may save a run on the SUT. Stage 3, which has an allowance, skips it for speed.
    if (const std::optional<Tape> onModel = allowance_ ? std::nullopt : runner_.runOnModel(candidate)) {
        if (const CandidateCache::Entry* known = cache_.find(*onModel)) {
            cache_.noteAlias(candidate, *known);
            return known->failing;
        }
    }
    Execution execution = runUncached(candidate);
    bool fails = failsAsTarget(execution);
    if (fails && target.kind == ViolationKind::NotLinearizable)
        fails = !failsWithoutThreads(execution.tape);
    cache_.note(candidate, execution, fails);
    return fails ? std::make_shared<const Tape>(std::move(execution.tape)) : nullptr;
}

std::optional<Tape> CandidateTester::searchNear(const Tape& tape)
{
    constexpr std::uint64_t batchSteps = 4000;
    // Batches start small, so that a slow SUT still meets the deadline.
    const std::uint64_t count = std::clamp<std::uint64_t>(batchSteps / (tape.steps.size() + 1), 1, nextNearRun_);
    spend(1);
    CaseRunner::Found found = runner_.searchNear(tape, nextNearRun_, count);
    nextNearRun_ += std::max<std::uint64_t>(found.runs, 1);
    counts.attempts += found.runs;
    recordExecution(found.last);
    // Starting a run costs as much as a few steps, and so does a step with large arguments.
    constexpr std::uint64_t runCost = 4;
    std::uint64_t choices = tape.start.size();
    for (const TapeStep& step : tape.steps)
        choices += step.choices.size() - std::min<std::size_t>(step.choices.size(), 2);
    *allowance_ -= std::min(*allowance_, found.runs * (runCost + choices));
    return failsAsTarget(found.last) ? std::optional(std::move(found.last.tape)) : std::nullopt;
}

} // namespace whittle::engine
