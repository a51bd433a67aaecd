#include "campaign/pipeline/hints.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"

#include <algorithm>
#include <cctype>

namespace whittle::engine {
namespace {

bool usesAResult(const Case& input)
{
    return std::ranges::any_of(input.steps, [](const Step& step) {
        return std::ranges::any_of(step.args, [](const Field& arg) { return !referencesIn(arg.value).empty(); });
    });
}

bool disagreeOnSize(const TestInfo& test, const Failure& failure)
{
    const Violation& violation = failure.violation;
    const auto isCount = [](const std::string& text) {
        return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
    };
    std::string words = violation.where + ' ' + violation.message;
    std::ranges::transform(words, words.begin(),
                           [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
    for (const char* word : {"size", "count", "length"})
        if (isCount(violation.expected) && isCount(violation.actual) && words.find(word) != std::string::npos)
            return true;
    const std::vector<Frame>& frames = failure.shrunk.frames;
    if (frames.empty())
        return false;
    // `expect` runs before `next`. When it fails, the model is a step behind the SUT, and their sizes mean nothing.
    const Frame& last = frames.back();
    const CommandInfo* command = findCommand(test, violation.where);
    const bool modelUnchanged = frames.size() > 1 && last.model == frames[frames.size() - 2].model;
    const bool modelIsCurrent =
        !(violation.phase == Phase::Postcondition && command && command->twoPhase && modelUnchanged);
    return modelIsCurrent && isFailedCheck(violation) && last.model && last.sut && last.model->isContainer() &&
           last.model->kind() == last.sut->kind() && last.model->kind() != Value::Kind::Record &&
           last.model->kind() != Value::Kind::Tuple && last.model->items().size() != last.sut->items().size();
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
    if (branchCount(input) > 0)
        hints.emplace_back("The same calls pass one after another, so the cause is probably a race between threads.");
    if (refusesAsFirstStep(report, failure))
        hints.push_back(inQuotes(input.steps[0].command) +
                        " fails as the first step, and passes after other steps. If the SUT does not allow it then, a "
                        "precondition is missing.");
    if (disagreeOnSize(test, failure))
        hints.emplace_back("Model and SUT disagree on a count or size: probably an off-by-one, or a missed clean-up.");
    if (usesAResult(input))
        hints.emplace_back("A result is created and later used: probably a resource's lifetime, or a stale handle.");
    if (test.scripted || !failure.shrinking.finished || recurrence.failures == 0)
        return hints;
    if (input.steps.size() >= severalSteps && branchCount(input) == 0)
        hints.push_back("It needs " + counted(input.steps.size(), "step") +
                        ", so it probably depends on state that this order builds up.");
    std::vector<std::string> blocked;
    for (const std::uint32_t command : evidence.blocked)
        if (std::ranges::count(input.steps, test.commands.at(command).name, &Step::command) > 0)
            blocked.push_back(inQuotes(test.commands[command].name));
    if (input.steps.size() >= manySteps && !blocked.empty())
        hints.push_back(
            "Preconditions kept some steps from being deleted. If the case seems too long, review those of " +
            joined(blocked, ", ") + '.');
    return hints;
}

} // namespace whittle::engine
