#include "export/terminal.hpp"

#include "core/display/fault_text.hpp"
#include "core/display/interleaving_text.hpp"
#include "core/display/pairing.hpp"
#include "core/display/stack_text.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "export/coverage_text.hpp"
#include "export/result_text.hpp"

namespace whittle::engine {

namespace {

enum class Style : std::uint8_t { Bold = 1, Faint = 2, Red = 31, Green = 32, Yellow = 33 };

/// A longer case shows this many steps at each end; its files hold them all.
constexpr std::size_t shrunkEnds = 500;
constexpr std::size_t originalEnds = 100;

constexpr std::size_t shownOutputLines = 40;
constexpr std::size_t shownStackFrames = 16;
constexpr std::size_t width = 110;

std::string styled(const std::string& text, Style style, Colour colour)
{
    return colour == Colour::Off ? text : "\x1B[" + std::to_string(static_cast<int>(style)) + 'm' + text + "\x1B[0m";
}

/// Returns the numbers of the steps to show, starting at `first`.
/// An npos marks the place of the steps that are left out.
std::vector<std::size_t> shownSteps(const Case& input, std::size_t first, std::size_t ends)
{
    std::vector<std::size_t> numbers;
    for (std::size_t number = first; number <= input.steps.size(); ++number) {
        if (number <= ends || number + ends > input.steps.size())
            numbers.push_back(number);
        else if (number == ends + 1)
            numbers.push_back(std::string::npos);
    }
    return numbers;
}

std::string gapText(const Case& input, std::size_t ends)
{
    return "... " + counted(input.steps.size() - 2 * ends, "more step") + " ...";
}

std::string outputText(const std::string& output, Colour colour)
{
    const std::vector<std::string> lines = printableLines(output);
    std::string text;
    for (std::size_t i = 0; i < std::min(lines.size(), shownOutputLines); ++i)
        text += styled("          | " + lines[i], Style::Faint, colour) + '\n';
    if (lines.size() > shownOutputLines)
        text += "          ... " + counted(lines.size() - shownOutputLines, "more line") + '\n';
    return text;
}

std::string stepsText(const Trace& trace, const RefNames& names, Colour colour)
{
    std::size_t marked = std::string::npos;
    if (trace.violation)
        marked = trace.violation->step;
    else if (trace.refusal)
        marked = trace.refusal->step;
    std::string text;
    unsigned thread = 0;
    for (const std::size_t number : shownSteps(trace.input, firstShownStep(trace), shrunkEnds)) {
        if (number == std::string::npos) {
            text += "        " + gapText(trace.input, shrunkEnds) + '\n';
            continue;
        }
        if (number > 0 && trace.input.steps[number - 1].thread != thread) {
            thread = trace.input.steps[number - 1].thread;
            text += "    Thread " + std::to_string(thread) + ":\n";
        }
        std::string line = std::to_string(number);
        line.insert(0, line.size() < 3 ? 3 - line.size() : 0, ' ').append("  " + outcomeText(trace, number, names));
        text += (number == marked ? styled("  >" + line, Style::Red, colour) : "   " + line) + '\n';
        if (number < trace.frames.size())
            text += outputText(trace.frames[number].output, colour);
    }
    if (const std::string schedule = scheduleText(trace.input); !schedule.empty())
        text += "  " + schedule + '\n';
    for (const std::string& line : linearizationText(trace, names))
        text += "  " + line + '\n';
    for (const std::string& line : faultLines(trace))
        text += "  " + line + '\n';
    if (trace.violation && !trace.interleaving.empty())
        text += "  Interleaving:\n    " + joined(interleavingLines(trace, names), "\n    ") + '\n';
    return text;
}

std::string statesText(const Trace& trace, const RefNames& names)
{
    const FinalStates states = finalStates(trace);
    std::string text;
    if ((states.model || states.sut) && states.step != trace.input.steps.size())
        text += states.step == 0 ? "  At the start:\n" : "  After step " + std::to_string(states.step) + ":\n";
    if (states.model)
        text += "  Model: " + valueText(*states.model, names, stateLength) + '\n';
    if (states.sut)
        text += "  SUT:   " + valueText(*states.sut, names, stateLength) + '\n';
    if (states.step < trace.frames.size()) {
        const Frame& frame = trace.frames[states.step];
        if (frame.modelMembers && frame.modelMembers != states.model)
            text += "  Model's members: " + valueText(*frame.modelMembers, names, stateLength) + '\n';
        if (frame.sutMembers && frame.sutMembers != states.sut)
            text += "  SUT's members:   " + valueText(*frame.sutMembers, names, stateLength) + '\n';
    }
    if (const Pairing pairing(trace); !pairing.explanation().empty())
        text += "  " + comparisonText(trace, pairing) + '\n';
    return text;
}

std::string stackText(const Violation& violation)
{
    const std::vector<std::string> lines = stackLines(violation.stack);
    std::string text = lines.empty() ? "" : "  Stack:\n";
    for (std::size_t i = 0; i < std::min(lines.size(), shownStackFrames); ++i)
        text += "    " + lines[i] + '\n';
    if (lines.size() > shownStackFrames) {
        const std::size_t shown = foldStack(violation.stack)[shownStackFrames].first;
        text += "    ... " + counted(violation.stack.size() - shown, "more frame") + '\n';
    }
    return text;
}

/// Lists the original case with several steps on a line, so that the shrunk case stays on the screen.
std::string originalText(const Trace& trace, Colour colour)
{
    const RefNames names = nameReferences(trace);
    std::vector<std::string> lines{""};
    unsigned thread = 0;
    for (const std::size_t number : shownSteps(trace.input, trace.input.start.empty() ? 1 : 0, originalEnds)) {
        const bool gap = number == std::string::npos;
        const std::string step = gap ? gapText(trace.input, originalEnds) : stepText(trace, number, names) + ';';
        if (!gap && number > 0 && trace.input.steps[number - 1].thread != thread) {
            thread = trace.input.steps[number - 1].thread;
            lines.push_back(" Thread " + std::to_string(thread) + ':');
        } else if (lines.back().size() + step.size() > width) {
            lines.emplace_back();
        }
        lines.back() += ' ' + step;
    }
    std::string text = "  Original, " + counted(trace.input.steps.size(), "step") + ":\n";
    for (const std::string& line : lines)
        if (!line.empty())
            text += styled("   " + line, Style::Faint, colour) + '\n';
    return text;
}

std::string failureOpeningText(const Failure& failure, Colour colour)
{
    const RefNames names = nameReferences(failure.shrunk);
    std::string text = "\n  " + styled(verdictText(failure.violation), Style::Bold, colour) + '\n';
    if (const std::string recurrence = recurrenceText(failure.recurrence); !recurrence.empty())
        text += "  " + styled(recurrence, Style::Yellow, colour) + '\n';
    const bool kept = failure.recurrence.replays > 0 && failure.recurrence.failures == 0 &&
                      failure.shrunk.input == failure.original.input;
    return text + (kept || lacksSteps(failure) ? "\n  Not shrunk, " : "\n  Shrunk, ") + shrinkingText(failure) + ":\n" +
           stepsText(failure.shrunk, names, colour);
}

/// Returns what follows the shrunk steps.
std::string failureDetailsText(const Failure& failure, Colour colour)
{
    std::string text = statesText(failure.shrunk, nameReferences(failure.shrunk)) + stackText(failure.violation);
    if (!failure.suspects.empty())
        text += "  Suspects:\n    " + joined(suspectLines(failure), "\n    ") + '\n';
    if (!failure.original.input.steps.empty() || !failure.original.input.start.empty())
        text += '\n' + originalText(failure.original, colour);
    text += '\n';
    std::vector<std::string> inessential;
    for (const ArgumentRole& role : failure.roles)
        if (!role.essential)
            inessential.push_back(printable(role.name) +
                                  (role.step == 0 ? "" : " in step " + std::to_string(role.step)));
    if (!inessential.empty())
        text += "  Any value tried also fails for: " + listed(std::move(inessential)) + '\n';
    for (const std::string& hint : failure.hints)
        text += "  Hint: " + printable(hint) + '\n';
    return text;
}

/// Returns the lines that tell a user of the command line what to run next.
std::string nextCommandsText(const Subject& subject, const TestReport& test, const Failure& failure,
                             const Invocation& invocation)
{
    std::string text = "  Replay: " + replayCommand(subject, test, failure, invocation) + '\n';
    if (!failure.shrinking.finished && !lacksSteps(failure))
        text += "  Shrink further: " + shrinkCommand(subject, failure, invocation) + '\n';
    if (isHang(failure.violation))
        text += stepTimeoutAdvice;
    return text;
}

std::string savedText(const SavedOutcome& saved, Colour colour)
{
    using State = SavedOutcome::State;
    std::string state = styled("still failing", Style::Red, colour);
    // Only the outcome of a flaky failure that passed has a message.
    if (saved.state == State::Fixed && !saved.message.empty())
        state = styled("did not recur", Style::Yellow, colour);
    else if (saved.state == State::Fixed)
        state = styled("fixed", Style::Green, colour);
    else if (saved.state == State::Stale)
        state = styled("stale", Style::Yellow, colour);
    return "  Saved failure " + printable(saved.file.string()) + ": " + state +
           (saved.state != State::StillFailing && !saved.message.empty() ? ": " + printable(saved.message) : "") + '\n';
}

std::string faultSummaryText(const RunStatistics& statistics)
{
    if (statistics.faultSites.empty())
        return {};
    const auto failed =
        std::ranges::count_if(statistics.faultSites, [](const FaultSite& site) { return site.failed > 0; });
    return "  " + counted(statistics.faultedCases, "case") + " with faults, at " + std::to_string(failed) + " of " +
           counted(statistics.faultSites.size(), "call site") + ".\n";
}

} // namespace

/// Lists the files that have the most lines that never ran.
std::string reachedLinesText(const TestReport& test)
{
    constexpr std::size_t shownFiles = 5;
    constexpr std::size_t longestList = 50;
    const std::string guidance = guidanceText(test);
    std::string text = guidance.empty() ? "" : "  " + guidance + ".\n";
    if (test.code.empty())
        return text;
    text += "  Reached " + lineCountText(countLines(test.code)) + " in " + counted(test.code.size(), "file") + ".\n";

    std::multimap<std::uint64_t, const FileCoverage*, std::greater<>> byMissed;
    for (const FileCoverage& file : test.code)
        if (const LineCount count = countLines(file); count.reached < count.total && test.failures.empty())
            byMissed.emplace(count.total - count.reached, &file);
    for (std::size_t shown = 0; const auto& [missed, file] : byMissed) {
        if (++shown > shownFiles)
            return text + "    ... " + counted(byMissed.size() - shownFiles, "more file") + '\n';
        std::string lines = missedLinesText(*file);
        if (lines.size() > longestList)
            lines = lines.substr(0, lines.rfind(',', longestList)) + ", ...";
        text += "    " + printable(std::filesystem::path(file->file).filename().string()) + ": " +
                lineCountText(countLines(*file)) + "; never ran " + lines + '\n';
    }
    return text;
}

std::string statusText(Status status, Colour colour)
{
    switch (status) {
    case Status::Passed:
        return styled("PASSED", Style::Green, colour);
    case Status::Failed:
        return styled("FAILED", Style::Red, colour);
    case Status::Error:
        return styled("ERROR", Style::Red, colour);
    default:
        return styled("STOPPED", Style::Yellow, colour);
    }
}

std::string testOpeningText(const TestReport& test, Colour colour)
{
    const std::string seed = printable(test.parameters.seed);
    std::string text = statusText(test.status, colour) + ' ' + styled(printable(test.test.name), Style::Bold, colour);
    if (test.statistics.runs > 0)
        text += ": " + effortText(test) + (test.failures.empty() && !seed.empty() ? ", seed " + seed : "");
    text += '\n';
    if (!test.error.empty())
        text += "  " + joined(printableLines(test.error), "\n  ") + '\n';
    text += reachedLinesText(test) + faultSummaryText(test.statistics);
    for (const SavedOutcome& saved : test.saved)
        text += savedText(saved, colour);
    for (const std::string& warning : test.warnings)
        text += "  " + styled("Warning:", Style::Yellow, colour) + ' ' + printable(warning) + '\n';
    return test.failures.empty() ? text : text + failureOpeningText(test.failures.front(), colour);
}

std::string testText(const Subject& subject, const TestReport& test, Colour colour, const Invocation& invocation)
{
    const std::string seed = printable(test.parameters.seed);
    std::string text = testOpeningText(test, colour);
    for (const Failure& failure : test.failures) {
        if (&failure != &test.failures.front())
            text += failureOpeningText(failure, colour);
        text += failureDetailsText(failure, colour);
        if (failure.run != 0)
            text += "  Seed: " + seed + " (run " + std::to_string(failure.run) +
                    (test.parameters.search == currentSearch ? ")\n" : ", in another release of Whittle)\n");
        if (!subject.plugin.empty())
            text += nextCommandsText(subject, test, failure, invocation);
        else if (!failure.savedAs.empty())
            text += "  Saved as: " + printable(failure.savedAs.string()) + '\n';
    }
    return text;
}

std::string traceOpeningText(const Trace& trace, Colour colour)
{
    const RefNames names = nameReferences(trace);
    std::string text = stepsText(trace, names, colour);
    if (text.empty())
        text = "  (no steps)\n";
    if (trace.violation)
        text += "  " + styled(verdictText(*trace.violation), Style::Red, colour) + '\n' + stackText(*trace.violation);
    if (trace.refusal)
        text += "  " + styled(printable(trace.refusal->message), Style::Yellow, colour) + '\n';
    return text;
}

std::string traceText(const Trace& trace, Colour colour)
{
    return traceOpeningText(trace, colour) + statesText(trace, nameReferences(trace));
}

} // namespace whittle::engine
