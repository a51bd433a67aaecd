#include "campaign/hints.hpp"

#include "core/text.hpp"
#include "core/wording.hpp"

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
    return modelIsCurrent && violation.kind <= ViolationKind::FinalCheck && last.model && last.sut &&
           last.model->isContainer() && last.model->kind() == last.sut->kind() &&
           last.model->kind() != Value::Kind::Record && last.model->kind() != Value::Kind::Tuple &&
           last.model->items().size() != last.sut->items().size();
}

} // namespace

std::vector<std::string> hintsFor(const TestInfo& test, const Failure& failure, const ShrinkEvidence& evidence)
{
    constexpr std::size_t severalSteps = 3;
    constexpr std::size_t manySteps = 6;
    const Case& input = failure.shrunk.input;
    const Recurrence& recurrence = failure.recurrence;
    std::vector<std::string> hints;
    if (recurrence.needsEarlierRuns)
        hints.emplace_back("It fails only after earlier runs in the same process, so state is probably leaking between "
                           "runs. Look for a static or global variable, and reset it in onStartup.");
    else if (recurrence.flaky())
        hints.emplace_back("It does not fail every time: probably a race, or something outside the test.");
    if (branchCount(input) > 0)
        hints.emplace_back("The same calls pass one after another, so the cause is probably a race between threads.");
    const auto otherError = std::ranges::find_if(evidence.others, [](const Execution& other) {
        return other.violation->phase == Phase::Sut &&
               (other.violation->kind == ViolationKind::Exception || other.violation->kind == ViolationKind::Crash);
    });
    if (otherError != evidence.others.end())
        hints.push_back("Deleting steps gave another error from the SUT, so a precondition of " +
                        inQuotes(otherError->violation->where) + " is probably missing.");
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
