#include "core/display/fault_text.hpp"
#include "core/display/stack_text.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "export/coverage_text.hpp"
#include "export/forms.hpp"
#include "export/html_parts.hpp"
#include "export/markup.hpp"
#include "export/replay_command.hpp"
#include "export/result_text.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace whittle::engine {

namespace {

/// The stepper is a group of radio buttons, so the arrow keys work and the page needs no script at all.
constexpr std::string_view head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root { color-scheme: light dark; --line: #8884; --soft: #8881; --faint: #656d76; --bad: #c62828; --accent: #2f6fd0 }
@media (prefers-color-scheme: dark) { :root { --faint: #9aa4af; --bad: #ff8a80; --accent: #6ea8fe } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; margin: 0 } h2 { font-size: 1.15rem; margin: 2rem 0 .5rem } h3 { font-size: 1rem; margin: .3rem 0 }
pre, label, .tree, .verdict, .original, .call { font: 13.5px/1.55 ui-monospace, "DejaVu Sans Mono", monospace; white-space: pre-wrap }
pre, .verdict { background: var(--soft); padding: .6rem .8rem; border-radius: 4px; margin: .5rem 0 }
.verdict { border-left: 4px solid var(--bad) } .key { color: var(--faint) } .failed { color: var(--bad) }
.stepper { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); border: 1px solid var(--line); border-radius: 4px; position: relative }
.stepper input, .stepper label { grid-column: 1; grid-row: var(--row) }
.stepper input { opacity: 0; width: 1px; margin: 0 } .stepper label { padding: .2rem .8rem; cursor: pointer }
.stepper label:hover { background: var(--soft) }
.stepper input:checked + label { background: #2f6fd030; box-shadow: inset 3px 0 var(--accent) }
.stepper input:focus-visible + label { outline: 2px solid var(--accent); outline-offset: -2px }
.panel { display: none; grid-column: 2; grid-row: 1 / -1; border-left: 1px solid var(--line); padding: .4rem 1rem }
.panel > div { position: sticky; top: .5rem } .stepper input:checked + label + .panel { display: block }
.states { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(0, 1fr); gap: 1rem }
.tree, .tree ul { list-style: none; margin: 0; padding: 0 } .tree ul { padding-left: 1rem } .unread { font-style: italic }
.mark { font: 11px system-ui, sans-serif; border: 1px solid; border-radius: 8px; padding: 0 6px; margin-left: 6px; white-space: nowrap }
.changed { color: var(--accent) } .differs { color: var(--bad) }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(28rem, 100%), 1fr)); gap: 0 2.5rem }
figure { margin: .8rem 0 } figcaption { font-weight: 600 } .scroll { overflow-x: auto } summary { cursor: pointer }
table { font-size: 13px; border-collapse: collapse } th { font-weight: 400; text-align: right } th, td { padding: 2px 6px }
.chart { width: 100% } .chart th { width: 7rem } .chart .key { width: 11rem } .bars { white-space: nowrap }
.heat { overflow-wrap: normal } .heat td { text-align: right; border: 1px solid var(--line) }
.bar { display: inline-block; height: .8rem; vertical-align: middle } .ran { background: var(--accent) }
.blocked { background: repeating-linear-gradient(135deg, var(--faint) 0 2px, transparent 2px 5px) }
.lane { position: relative; height: 2rem }
.call { position: absolute; top: 4px; box-sizing: border-box; padding: 1px 6px; border: 1px solid var(--accent); border-radius: 4px; background: #2f6fd030; white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
.events { width: 100%; table-layout: fixed } .events th { text-align: left; font-weight: 600 }
.events td { border-left: 1px solid var(--line); font-family: ui-monospace, "DejaVu Sans Mono", monospace }
.stuck { border: 2px solid var(--bad); background: #c6282820 }
svg { max-width: 30rem } svg text { fill: var(--faint); font-size: 12px } svg path { fill: none }
.axis { stroke: var(--faint) } .line { stroke: var(--accent); stroke-width: 2 }
</style>
)";

/// A longer case shows only its last steps, so that the page stays small enough to send.
constexpr std::size_t mostPanels = 300;
constexpr std::size_t mostListedSteps = 5000;

std::string paragraph(const std::string& text, const std::string& cssClass = "")
{
    return text.empty() ? "" : element("p", cssClass, escapeMarkup(printable(text))) + '\n';
}

std::string list(const std::vector<std::string>& lines)
{
    std::string items;
    for (const std::string& line : lines)
        items += element("li", "", escapeMarkup(printable(line)));
    return items.empty() ? "" : element("ul", "", items) + '\n';
}

std::string statesHtml(const Frame& frame, const Frame& before, const RefNames& names, const Pairing& pairing)
{
    std::string html;
    if (frame.model)
        html += element("div", "", "<h3>Model</h3>" + stateHtml(&Frame::model, frame, before, names, pairing));
    if (frame.sut)
        html += element("div", "", "<h3>SUT</h3>" + stateHtml(&Frame::sut, frame, before, names, pairing));
    return html.empty() ? paragraph("No state was captured here.", "key") : element("div", "states", html);
}

const char* checkResultText(Verdict verdict)
{
    if (verdict == Verdict::Passed)
        return ": passed";
    return verdict == Verdict::Failed ? ": FAILED" : ": not run";
}

std::string panelHtml(const Failure& failure, std::size_t number, const RefNames& names, const Pairing& pairing)
{
    const Trace& trace = failure.shrunk;
    if (number >= trace.frames.size())
        return paragraph(
            trace.frames.empty() ? "The file holds no states. Replay it to see them." : "This step never ran.", "key");
    const Frame& frame = trace.frames[number];
    const Frame none;
    const bool follows = number > 0 && trace.input.steps[number - 1].thread == 0;
    std::string html = statesHtml(frame, follows ? trace.frames[number - 1] : none, names, pairing);
    std::vector<std::string> notes;
    notes.reserve(frame.checks.size());
    for (const Check& check : frame.checks)
        notes.push_back(check.name + checkResultText(check.verdict));
    if (!notes.empty())
        html += "<h3>Checks</h3>" + list(notes);
    notes.clear();
    for (const ArgumentRole& role : failure.roles)
        if (role.step == number)
            notes.push_back(role.name + (role.essential ? ": essential" : ": any value tried also fails"));
    if (!notes.empty())
        html += "<h3>Arguments</h3>" + list(notes);
    if (!frame.output.empty())
        html += "<h3>Output</h3>" + element("pre", "", escapeMarkup(frame.output));
    return html;
}

std::string stepperHtml(const Failure& failure, const RefNames& names)
{
    const Trace& trace = failure.shrunk;
    const std::size_t last = trace.input.steps.size();
    const std::size_t first = last - std::min(last, mostPanels);
    const bool recorded = isRecorded(failure.violation);
    const Pairing pairing(trace);
    const std::size_t chosen = recorded ? std::clamp<std::size_t>(failure.violation.step, first, last) : last;
    std::string html = first == 0 ? "" : paragraph("Shown from step " + std::to_string(first) + '.', "key");
    if (!trace.frames.empty() && trace.frames[0].model)
        html += paragraph(comparisonText(trace, pairing), "key");
    html += R"(<div class="stepper" role="radiogroup" aria-label="Steps" style="grid-template-rows:repeat()" +
            std::to_string(last - first + 1) + ",auto) 1fr\">\n";
    for (std::size_t number = first; number <= last; ++number) {
        const std::string id = "step" + std::to_string(number);
        const std::string row = " style=\"--row:" + std::to_string(number - first + 1) + "\">";
        html.append(R"(<input type="radio" name="step" id=")")
            .append(id)
            .append(number == chosen ? "\" checked" : "\"")
            .append(row);
        html.append("<label for=\"").append(id).append("\"").append(row);
        html += element("span", "key", std::to_string(number) + "  " + threadPrefix(trace.input, number)) +
                escapeMarkup(outcomeText(trace, number, names)) +
                (recorded && number == failure.violation.step ? element("span", "mark failed", "fails") : "") +
                "</label>" +
                element("section", "panel", element("div", "", panelHtml(failure, number, names, pairing))) + '\n';
    }
    return html + "</div>\n";
}

std::string concurrencyHtml(const Trace& trace, const RefNames& names)
{
    if (branchCount(trace.input) == 0 && trace.interleaving.empty())
        return {};
    std::string html = "<h2>Threads</h2>\n" + lanesHtml(trace, names) + paragraph(scheduleText(trace.input)) +
                       list(linearizationText(trace, names)) + interleavingHtml(trace, names);
    if (trace.finalSut) {
        Frame last;
        last.sut = trace.finalSut;
        html += "<h3>SUT after the branches</h3>" + stateHtml(&Frame::sut, last, {}, names, {});
    }
    return html;
}

std::string originalHtml(const Failure& failure)
{
    const Trace& trace = failure.original;
    if (trace.input == failure.shrunk.input || trace.input.steps.empty())
        return {};
    std::set<StepId> kept;
    for (const Step& step : failure.shrunk.input.steps)
        kept.insert(step.id);
    const RefNames names = nameReferences(trace);
    std::string items;
    for (std::size_t number = 1; number <= std::min(trace.input.steps.size(), mostListedSteps); ++number)
        items += element(
            "li", "",
            escapeMarkup(threadPrefix(trace.input, number) + outcomeText(trace, number, names)) +
                (kept.contains(trace.input.steps[number - 1].id) ? element("span", "mark changed", "kept") : ""));
    return element("details", "",
                   element("summary", "", "The original case, " + counted(trace.input.steps.size(), "step")) +
                       (trace.input.start.empty() ? "" : paragraph(stepText(trace, 0, names), "original")) +
                       element("ol", "original", items) +
                       (trace.input.steps.size() > mostListedSteps ? paragraph("The rest are in the report.", "key")
                                                                   : "")) +
           '\n';
}

std::string reachedLinesHtml(const TestReport& test)
{
    if (test.code.empty())
        return {};
    std::string html = paragraph("The search reached " + lineCountText(countLines(test.code)) + '.', "key") +
                       paragraph(guidanceText(test), "key");
    for (const FileCoverage& file : test.code) {
        std::vector<std::string> gaps;
        for (const FunctionCoverage& function : file.functions)
            if (const std::string missed = missedLinesText(function); !missed.empty())
                gaps.push_back(function.name + ": never ran " + missed);
        const std::string title =
            std::filesystem::path(file.file).filename().string() + ": " + lineCountText(countLines(file));
        html += element("details", "",
                        element("summary", "", escapeMarkup(printable(title))) +
                            (gaps.empty() ? paragraph("Every line ran.", "key") : list(gaps)));
    }
    return html;
}

std::string section(const std::string& title, const std::string& content)
{
    return content.empty() ? "" : element("h2", "", title) + '\n' + content;
}

} // namespace

std::string htmlText(const Exported& exported)
{
    const auto& [subject, test, failure] = exported;
    const RefNames names = nameReferences(failure.shrunk);
    const std::string title = escapeMarkup(printable(test.test.name)) + (isRecorded(failure.violation) ? " fails" : "");
    const std::vector<std::string> stack = stackLines(failure.violation.stack);
    const std::vector<std::string> faults = faultLines(failure.shrunk);
    const std::string origin =
        failure.run == 0 ? ""
                         : ". Found on run " + std::to_string(failure.run) + " with the seed " + test.parameters.seed;
    const std::string charts = statisticsHtml(test) + shrinkChartHtml(failure.shrinking);
    // Whoever is sent the page has neither the saved file nor the sender's folders.
    Failure steps;
    steps.shrunk.input = failure.shrunk.input;
    const std::string command = replayCommand({subject.plugin.filename(), subject.spec.filename()}, test, steps);

    return std::string(head) + element("title", "", title + " - Whittle") + "\n</head>\n<body>\n" +
           element("h1", "", title) + paragraph(shrinkingText(failure) + origin + '.', "key") +
           paragraph(isRecorded(failure.violation) ? verdictText(failure.violation) : "", "verdict") +
           paragraph(recurrenceText(failure.recurrence), "failed") +
           section("Steps", stepperHtml(failure, names) + paragraph("Click a step, then use the arrow keys.", "key") +
                                originalHtml(failure)) +
           concurrencyHtml(failure.shrunk, names) +
           section("Faults", faults.empty() ? "" : element("pre", "", escapeMarkup(joined(faults, "\n")))) +
           section("Stack", stack.empty() ? "" : element("pre", "", escapeMarkup(joined(stack, "\n")))) +
           section("Suspects", list(suspectLines(failure))) + section("Likely causes", list(failure.hints)) +
           section("The search", charts.empty() ? ""
                                                : paragraph(effortText(test), "key") + list(test.warnings) +
                                                      element("div", "figures", charts)) +
           section("Lines reached", reachedLinesHtml(test)) +
           section("To reproduce", element("pre", "", escapeMarkup(command))) + "\n</body>\n</html>\n";
}

} // namespace whittle::engine
