#include "shrink/trials.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// What a candidate costs when its worker must be replaced, or waited for, in steps of a typical SUT.
constexpr std::uint64_t crashCost = 1000;
constexpr std::uint64_t timeoutCost = 20'000;
constexpr std::size_t mostOtherFailures = 8;

} // namespace

Trials::Trials(Oracle& oracle, const Execution& failing, Clock::time_point deadline)
    : target(*failing.fault), oracle_(oracle), memory_(target), targetIsConcurrent_(failing.tape.concurrent()),
      deadline_(deadline)
{
    memory_.note(failing.tape, failing, true);
}

void Trials::ration(std::uint64_t steps, Clock::time_point deadline)
{
    allowance_ = steps;
    deadline_ = deadline;
}

void Trials::spend(std::uint64_t steps)
{
    if (allowance_ == 0U || Clock::now() >= deadline_)
        throw Exhausted{};
    if (allowance_)
        *allowance_ -= std::min(*allowance_, steps);
}

bool Trials::failsRight(const Execution& execution) const
{
    return execution.fault && sameWay(*execution.fault, target);
}

bool Trials::isSequentialForm(const Execution& execution) const
{
    if (!targetIsConcurrent_ || !execution.fault || execution.tape.concurrent())
        return false;
    const Fault& fault = *execution.fault;
    if (target.kind == FaultKind::NotLinearizable)
        return fault.kind == FaultKind::Postcondition || fault.kind == FaultKind::Invariant ||
               fault.kind == FaultKind::FinalCheck;
    return fault.kind == target.kind && fault.cause == target.cause && fault.place == target.place;
}

void Trials::account(const Execution& execution)
{
    counts.steps += execution.steps;
    std::uint64_t cost = execution.steps;
    if (execution.fault && execution.fault->kind == FaultKind::Crash)
        cost += crashCost;
    if (execution.fault && execution.fault->cause == "timeout")
        cost += timeoutCost;
    if (allowance_) {
        *allowance_ -= std::min(*allowance_, cost);
        return;
    }
    evidence.blocked.insert(execution.blocked.begin(), execution.blocked.end());
    if (!execution.fault || failsRight(execution) || isSequentialForm(execution))
        return;
    const auto known = std::ranges::find_if(
        evidence.others, [&](const Execution& other) { return sameWay(*other.fault, *execution.fault); });
    if (known == evidence.others.end() && evidence.others.size() < mostOtherFailures)
        evidence.others.push_back(execution);
    else if (known != evidence.others.end() && simpler(execution.tape, known->tape))
        *known = execution;
}

Execution Trials::runAfresh(const Tape& candidate)
{
    spend(1);
    ++counts.attempts;
    Execution execution = oracle_.run(candidate);
    account(execution);
    return execution;
}

std::shared_ptr<const Tape> Trials::run(const Tape& candidate)
{
    spend(1);
    if (const Memory::Known* known = memory_.recall(candidate))
        return known->failing;
    // Stage 3 wants speed more than it wants to spare the SUT.
    if (const std::optional<Tape> vetted = allowance_ ? std::nullopt : oracle_.vet(candidate)) {
        if (const Memory::Known* known = memory_.recall(*vetted)) {
            memory_.noteAlias(candidate, *known);
            return known->failing;
        }
    }
    Execution execution = runAfresh(candidate);
    if (isSequentialForm(execution)) {
        target = *execution.fault;
        targetIsConcurrent_ = false;
        forget();
    }
    const bool fails = failsRight(execution);
    memory_.note(candidate, execution, fails);
    return fails ? std::make_shared<const Tape>(std::move(execution.tape)) : nullptr;
}

std::optional<Tape> Trials::searchNear(const Tape& tape)
{
    constexpr std::uint64_t batchSteps = 4000;
    // Small batches first, so that a slow SUT still meets the deadline.
    const std::uint64_t count = std::clamp<std::uint64_t>(batchSteps / (tape.steps.size() + 1), 1, nextNearRun_);
    spend(1);
    Oracle::Found found = oracle_.searchNear(tape, nextNearRun_, count);
    nextNearRun_ += std::max<std::uint64_t>(found.runs, 1);
    counts.attempts += found.runs;
    account(found.last);
    // Starting a run costs as much as a few steps, and so does a step with large arguments.
    constexpr std::uint64_t runCost = 4;
    std::uint64_t choices = tape.start.size();
    for (const TapeStep& step : tape.steps)
        choices += step.choices.size() - std::min<std::size_t>(step.choices.size(), 2);
    *allowance_ -= std::min(*allowance_, found.runs * (runCost + choices));
    return failsRight(found.last) ? std::optional(std::move(found.last.tape)) : std::nullopt;
}

} // namespace whittle::engine
