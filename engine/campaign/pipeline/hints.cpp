#include "campaign/pipeline/hints.hpp"

#include "core/display/interleaving_text.hpp"
#include "core/display/pairing.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// Finds two results that later steps use and that are the same number. The step list hides that behind their names.
std::optional<std::string> reusedHandleHint(const Trace& trace)
{
    std::set<StepId> used;
    for (const Step& step : trace.input.steps)
        for (const Field& argument : step.args)
            for (const StepId id : referencesIn(argument.value))
                used.insert(id);
    const RefNames names = nameReferences(trace);
    std::map<std::string, StepId> makers;
    for (std::size_t number = 1; number < trace.frames.size() && number <= trace.input.steps.size(); ++number) {
        const StepId id = trace.input.steps[number - 1].id;
        const std::optional<Value>& result = trace.frames[number].result;
        if (!used.contains(id) || !names.contains(id) || !result || result->kind() != Value::Kind::Integer)
            continue;
        if (const auto [maker, isNew] = makers.try_emplace(valueText(*result), id); !isNew)
            return names.at(maker->second) + " and " + names.at(id) + " are both " + maker->first +
                   ". If that is a handle, look for what is left from its earlier lifetime, or for a stale copy of it.";
    }
    return std::nullopt;
}

/// Returns the sizes of the model and of the SUT, if they are collections of one kind.
std::optional<std::pair<std::size_t, std::size_t>> stateSizes(const Frame& frame)
{
    if (!frame.model || !frame.sut || !frame.model->isContainer() || frame.model->kind() != frame.sut->kind() ||
        frame.model->kind() == Value::Kind::Record || frame.model->kind() == Value::Kind::Tuple)
        return std::nullopt;
    return std::pair(frame.model->items().size(), frame.sut->items().size());
}

/// Sizes are evidence only if they were equal at the start. Otherwise the two may just store their items differently.
std::optional<std::string> sizeHint(const TestInfo& test, const Failure& failure)
{
    const Violation& violation = failure.violation;
    const std::vector<Frame>& frames = failure.shrunk.frames;
    if (frames.size() < 2 || !isFailedCheck(violation) || branchCount(failure.shrunk.input) > 0)
        return std::nullopt;
    // `expect` runs before `next`. When it fails, the model is a step behind the SUT, and their sizes mean nothing.
    const CommandInfo* command = findCommand(test, violation.where);
    const bool modelUnchanged = frames.back().model == frames[frames.size() - 2].model;
    if (violation.phase == Phase::Postcondition && command && command->twoPhase && modelUnchanged)
        return std::nullopt;
    const auto first = stateSizes(frames.front());
    const auto last = stateSizes(frames.back());
    if (!first || !last || first->first != first->second || last->first == last->second)
        return std::nullopt;
    const auto [model, sut] = *last;
    return "The SUT ends with " + counted(sut, "item") + " and the model with " + std::to_string(model) +
           (sut > model ? ": look for an off-by-one, or a missed clean-up."
                        : ": look for an off-by-one, or a lost item.");
}

std::string lengthHint(const Case& input)
{
    return "It needs " + counted(input.steps.size(), "step") + " to build up its state.";
}

/// The evidence for a missing precondition: the SUT refuses the command as a first step, whatever its arguments, and
/// accepts it in other states.
bool refusesAsFirstStep(const TestReport& report, const Failure& failure)
{
    const Violation& violation = failure.violation;
    const Recurrence& recurrence = failure.recurrence;
    const Case& input = failure.shrunk.input;
    const bool refused = violation.kind == ViolationKind::Exception || violation.kind == ViolationKind::Crash;
    const bool plain = !recurrence.flaky() && !recurrence.needsFreshProcess && !violation.origin.otherThread &&
                       input.heap == HeapLayout::System;
    if (!refused || !plain || violation.phase != Phase::Sut || input.steps.size() != 1 || !failure.shrinking.finished)
        return false;
    const CommandInfo* command = findCommand(report.test, input.steps[0].command);
    if (!command || failure.roles.size() < command->arguments.size() ||
        std::ranges::any_of(failure.roles, &ArgumentRole::essential))
        return false;
    // A step that another followed has passed.
    const auto position = static_cast<std::size_t>(command - report.test.commands.data());
    const std::vector<CommandStatistics>& counts = report.statistics.commands;
    return position < counts.size() &&
           std::ranges::any_of(counts[position].next, [](std::uint64_t count) { return count > 0; });
}

/// The step at which the states part is often the one with the bug, and the failing step only shows the damage.
void addEarlyDifferenceHint(std::vector<std::string>& hints, const Failure& failure)
{
    const Trace& trace = failure.shrunk;
    const Pairing pairing(trace);
    const std::size_t step = firstDifferingStep(trace, pairing).value_or(0);
    if (step == 0 || step >= failure.violation.step)
        return;
    const Frame& frame = trace.frames[step];
    const MemberPair& pair = *std::ranges::find_if(
        pairing.pairs(), [&](const MemberPair& one) { return pairing.differ(one, *frame.model, *frame.sut); });
    const bool whole = pair.model.empty() && pair.sut.empty();
    hints.push_back("Model and SUT first differ after step " + std::to_string(step) + ", before the step that fails" +
                    (whole ? "." : ": " + Pairing::pairText(pair) + '.'));
}

void addRecurrenceHints(std::vector<std::string>& hints, const Failure& failure)
{
    const Recurrence& recurrence = failure.recurrence;
    const bool hasThreads = failure.violation.origin.multithreaded || branchCount(failure.shrunk.input) > 0;
    if (recurrence.needsEarlierRuns)
        hints.emplace_back("It fails only after earlier runs in the same process, so state is probably leaking between "
                           "runs. Look for a static or global variable, and reset it in onStartup.");
    else if (recurrence.flaky() && hasThreads)
        hints.emplace_back("It does not fail every time, and there are several threads: probably a race, or something "
                           "outside the test.");
    else if (recurrence.flaky())
        hints.emplace_back("It does not fail every time. Look for what can differ between replays: a clock, random "
                           "numbers, a file, another process, or a variable that is not initialised.");
    if (recurrence.needsFreshProcess)
        hints.emplace_back(
            "It passes in a process that has run the SUT before. Look for something that is set up at its first use.");
    if (recurrence.spoilsProcess)
        hints.emplace_back(
            "After this failure, later cases in the same process fail too. It damages something that they share.");
    if (failure.violation.origin.otherThread)
        hints.emplace_back(
            "It failed on a thread that the SUT started, so an earlier step than the marked one may have caused it.");
    for (const Violation& way : failure.alsoFailsAs)
        hints.push_back("It was also seen to fail with " + violationText(way) + '.');
}

std::vector<std::string> stateHints(const TestInfo& test, const Failure& failure)
{
    std::vector<std::string> hints;
    addEarlyDifferenceHint(hints, failure);
    if (const std::optional<std::string> hint = sizeHint(test, failure))
        hints.push_back(*hint);
    return hints;
}

} // namespace

std::vector<std::string> hintsFor(const TestReport& report, const Failure& failure, const ShrinkEvidence& evidence,
                                  HeapDependence heapDependence)
{
    constexpr std::size_t severalSteps = 3;
    constexpr std::size_t manySteps = 6;
    const TestInfo& test = report.test;
    const Case& input = failure.shrunk.input;
    const Recurrence& recurrence = failure.recurrence;
    std::vector<std::string> hints;
    if (heapDependence == HeapDependence::Contents)
        hints.emplace_back("It depends on what memory happens to hold: probably a read of uninitialised or freed "
                           "memory, or an access outside a block. AddressSanitizer or Valgrind can name the line.");
    if (heapDependence == HeapDependence::AddressOrder)
        hints.emplace_back(
            "It depends on the order of heap addresses. Look for pointers that are compared, sorted or hashed.");
    addRecurrenceHints(hints, failure);
    for (std::string& hint : stateHints(test, failure))
        hints.push_back(std::move(hint));
    if (std::string race = raceText(failure.shrunk.interleaving); !race.empty())
        hints.insert(hints.begin(), std::move(race));
    else if (branchCount(input) > 0)
        hints.emplace_back("The same calls pass one after another, so the cause is probably a race between threads.");
    if (refusesAsFirstStep(report, failure))
        hints.push_back(inQuotes(input.steps[0].command) +
                        " fails as the first step, and passes after other steps. If the SUT does not allow it then, a "
                        "precondition is missing.");
    if (const std::optional<std::string> hint = reusedHandleHint(failure.shrunk))
        hints.push_back(*hint);
    if (test.scripted || !failure.shrinking.finished || recurrence.failures == 0)
        return hints;
    std::vector<std::string> blocked;
    for (const std::uint32_t command : evidence.blocked)
        if (std::ranges::count(input.steps, test.commands.at(command).name, &Step::command) > 0)
            blocked.push_back(inQuotes(test.commands[command].name));
    if (input.steps.size() >= manySteps && !blocked.empty())
        hints.push_back(
            "Preconditions kept some steps from being deleted. If the case seems too long, review those of " +
            joined(blocked, ", ") + '.');
    if (input.steps.size() >= severalSteps && branchCount(input) == 0 && !input.scheduled)
        hints.push_back(lengthHint(input));
    return hints;
}

void addStateHints(const TestInfo& test, Failure& failure)
{
    for (const std::string& hint : stateHints(test, failure))
        addHint(failure, hint);
}

void addHint(Failure& failure, const std::string& hint)
{
    if (std::ranges::count(failure.hints, hint) == 0)
        failure.hints.insert(std::ranges::find(failure.hints, lengthHint(failure.shrunk.input)), hint);
}

} // namespace whittle::engine
