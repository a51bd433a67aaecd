#include "core/display/fault_text.hpp"
#include "core/display/interleaving_text.hpp"
#include "core/display/stack_text.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "export/coverage_text.hpp"
#include "export/forms.hpp"
#include "export/replay_command.hpp"
#include "export/result_text.hpp"
#include "files/documents.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

/// Returns a fence longer than any run of backticks in `text`, so that `text` cannot end the code.
std::string fenceFor(std::string_view text, std::size_t least)
{
    std::size_t run = 0;
    for (const char letter : text) {
        run = letter == '`' ? run + 1 : 0;
        least = std::max(least, run + 1);
    }
    return std::string(least, '`');
}

std::string codeSpan(std::string_view bytes)
{
    const std::string text = printable(bytes);
    const std::string fence = fenceFor(text, 1);
    const std::string pad = text.empty() || fence.size() > 1 ? " " : "";
    return fence + pad + text + pad + fence;
}

std::string codeBlock(const std::vector<std::string>& lines, const std::string& language = "text")
{
    const std::string text = joined(lines, "\n");
    const std::string fence = fenceFor(text, 3);
    return fence + language + '\n' + text + '\n' + fence + "\n\n";
}

/// Escapes Markdown's special characters in a sentence that may quote the user's names.
std::string prose(std::string_view bytes)
{
    std::string text;
    for (const char letter : printable(bytes)) {
        if (std::string_view("\\`*_[]<>&|~#@$!").find(letter) != std::string::npos)
            text += '\\';
        text += letter;
    }
    return text;
}

std::string stepsBlock(const Trace& trace)
{
    const RefNames names = nameReferences(trace);
    const std::size_t width = std::to_string(trace.input.steps.size()).size();
    std::vector<std::string> lines;
    for (std::size_t number = firstShownStep(trace); number <= trace.input.steps.size(); ++number) {
        const std::string label = std::to_string(number);
        lines.push_back(std::string(width - label.size(), ' ') + label + "  " + threadPrefix(trace.input, number) +
                        outcomeText(trace, number, names) +
                        (trace.violation && trace.violation->step == number ? "    <- fails" : ""));
        if (number < trace.frames.size())
            for (const std::string& line : printableLines(trace.frames[number].output))
                lines.push_back(std::string(width, ' ') + "    | " + line);
    }
    if (lines.empty())
        lines.emplace_back("(no steps)");
    if (trace.input.scheduled)
        lines.push_back(scheduleText(trace.input));
    for (std::string& line : faultLines(trace))
        lines.push_back(std::move(line));
    for (std::string& line : linearizationText(trace, names))
        lines.push_back(std::move(line));
    return codeBlock(lines);
}

std::string statesSection(const Trace& trace)
{
    const FinalStates states = finalStates(trace);
    const RefNames names = nameReferences(trace);
    std::vector<std::string> lines;
    if (states.model)
        lines.push_back("Model: " + valueText(*states.model, names, stateLength));
    if (states.sut)
        lines.push_back("SUT:   " + valueText(*states.sut, names, stateLength));
    if (lines.empty())
        return {};
    return (states.step == 0 ? "## State at the start" : "## State after step " + std::to_string(states.step)) +
           "\n\n" + codeBlock(lines);
}

std::string stackSection(const Violation& violation)
{
    const std::vector<std::string> lines = stackLines(violation.stack);
    return lines.empty() ? "" : "## Stack\n\n" + codeBlock(lines);
}

std::string reproductionSection(const Exported& exported)
{
    const auto& [subject, test, failure] = exported;
    if (const auto code = standaloneCode(exported).code)
        return "## To reproduce\n\nThis program needs no Whittle.\n\n" +
               codeBlock({code->substr(0, code->size() - 1)}, "cpp");
    // The reader has neither the saved file nor the writer's folders.
    const Subject named{subject.plugin.filename(), subject.spec.filename()};
    Replay replay = replayOf(named, test, failure);
    replay.violation.reset();
    const std::string json = replayJson(replay);
    Failure saved;
    saved.savedAs = "failure.json";
    return "## To reproduce\n\nSave this as `failure.json`:\n\n" +
           codeBlock({json.substr(0, json.size() - 1)}, "json") + codeBlock({replayCommand(named, test, saved)}, "sh");
}

} // namespace

std::string markdownText(const Exported& exported)
{
    const auto& [subject, test, failure] = exported;
    const bool recorded = isRecorded(failure.violation);
    std::string text = "# " + codeSpan(test.test.name) + (recorded ? " fails after " : ", ") +
                       counted(failure.shrunk.input.steps.size(), "step") + "\n\n";
    if (recorded)
        text += codeBlock({verdictText(failure.violation)});
    if (failure.run != 0)
        text += "Whittle found this on run " + std::to_string(failure.run) + " with the seed " +
                codeSpan(test.parameters.seed) + ".\n\n";
    if (const std::string recurrence = recurrenceText(failure.recurrence); !recurrence.empty())
        text += recurrence + "\n\n";
    text += "## Steps\n\n" + shrinkingText(failure) + ".\n\n" + stepsBlock(failure.shrunk) +
            statesSection(failure.shrunk) + stackSection(failure.violation);
    if (!failure.shrunk.interleaving.empty())
        text += "## Interleaving\n\n" + codeBlock(interleavingLines(failure.shrunk, nameReferences(failure.shrunk)));
    if (!failure.suspects.empty())
        text += "## Suspects\n\n" + codeBlock(suspectLines(failure));
    if (!failure.hints.empty()) {
        text += "## Likely causes\n\n";
        for (const std::string& hint : failure.hints)
            text += "- " + prose(hint) + '\n';
        text += '\n';
    }
    text += reproductionSection(exported);
    text.pop_back();
    return text;
}

} // namespace whittle::engine
