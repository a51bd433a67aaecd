#include "app/explorer/outline.hpp"

#include "core/wording.hpp"
#include "export/terminal.hpp"
#include "spec/verify.hpp"
#include "widgets/common/text.hpp"

namespace whittle::explorer {

using namespace widgets;
using engine::Stage;
using engine::Status;

namespace {

QString tr(const char* text)
{
    return QObject::tr(text);
}

Standing standingOf(engine::SavedOutcome::State outcome)
{
    using enum engine::SavedOutcome::State;
    if (outcome == Fixed)
        return {"passed", Tone::Good, tr("fixed")};
    return outcome == Stale ? Standing{"warning", Tone::Warning, tr("stale")}
                            : Standing{"failed", Tone::Bad, tr("fails")};
}

/// That of the test which most needs a look.
Standing standingOf(const Source& source)
{
    if (!source.error.isEmpty())
        return {"warning", Tone::Bad, tr("error")};
    if (source.spec && !source.spec->valid())
        return {"warning", Tone::Bad, tr("not valid")};
    Standing worst{source.kind == Source::Kind::Plugin ? "plugin" : "file"};
    const auto urgency = [](Tone tone) {
        constexpr std::array order{Tone::Muted, Tone::Good, Tone::Warning, Tone::Bad, Tone::Accent};
        return std::ranges::find(order, tone) - order.begin();
    };
    bool allPassed = true;
    for (const TestState& test : source.tests) {
        const Standing standing = standingOf(test);
        allPassed = allPassed && standing.tone == Tone::Good;
        if (urgency(standing.tone) > urgency(worst.tone))
            worst = standing;
    }
    if (worst.tone == Tone::Good && !allPassed)
        return {source.kind == Source::Kind::Plugin ? "plugin" : "file"};
    return worst;
}

TreeEntry entryOf(const Source& source)
{
    const Standing standing = standingOf(source);
    TreeEntry entry{{source.id}, nameOf(source), standing.icon, standing.tone, standing.word, pathText(source.file)};
    if (!source.error.isEmpty())
        entry.toolTip = source.error;
    if (source.kind == Source::Kind::Saved && !source.tests.empty()) {
        const TestState& test = source.tests.front();
        entry.name = lineOf(test.info.name);
        entry.toolTip += '\n' + pathText(source.subject.plugin);
        if (standing.tone == Tone::Muted)
            entry.state = countText(test.extras.front().trace->input.steps.size(), "step");
    }
    for (const TestState& test : source.holdsOneCase() ? std::span<const TestState>() : source.tests) {
        const Standing own = standingOf(test);
        const QString name = lineOf(test.info.name);
        entry.children.push_back({{source.id, test.info.name}, name, own.icon, own.tone, own.word, name});
    }
    return entry;
}

} // namespace

Standing standingOf(const TestState& test)
{
    if (test.waiting)
        return {"idle", Tone::Accent, tr("waiting")};
    if (test.stage != Stage::Done)
        return {"running", Tone::Accent, test.stage == Stage::Shrinking ? tr("shrinking") : tr("running")};
    if (test.outcome)
        return standingOf(*test.outcome);
    if (!test.report)
        return {"idle"};
    switch (test.report->status) {
    case Status::Passed:
        return {"passed", Tone::Good, tr("passed")};
    case Status::Failed:
        return {"failed", Tone::Bad, tr("failed")};
    case Status::Error:
        return {"warning", Tone::Bad, tr("error")};
    default:
        return {"stopped", Tone::Warning, tr("stopped")};
    }
}

QString summaryOf(const TestState& test)
{
    if (!test.report || test.waiting)
        return {};
    const engine::TestReport& report = *test.report;
    const QString runs = countText(report.statistics.runs, "run");
    const QString when = test.outcome ? tr("Before the rebuild: ") : "";
    QStringList parts;
    if (test.stage == Stage::ReplayingSaved)
        return tr("Replaying saved failures");
    if (test.stage == Stage::Searching)
        parts << tr("Searching") << runs;
    else if (test.stage != Stage::Done)
        parts << (test.stage == Stage::Shrinking ? tr("Shrinking") : tr("Confirming a failure")) << runs;
    else if (!report.failures.empty() && report.failures.front().run > 0)
        parts << tr("Failed on run %1").arg(countText(report.failures.front().run));
    else if (!report.failures.empty() && report.statistics.runs == 0)
        return when + tr("A saved failure still fails, so no new cases were tried");
    else if (!report.failures.empty())
        parts << tr("A saved failure still fails") << runs;
    else if (report.status == Status::Error)
        return tr("The test could not run");
    else
        parts << (report.status == Status::Passed ? tr("Passed %1") : tr("Stopped after %1")).arg(runs);
    parts << countText(report.statistics.steps, "command");
    if (report.seconds.count() > 0.1 && report.statistics.steps > 0)
        parts << tr("%1 commands/s")
                     .arg(roundedText(static_cast<double>(report.statistics.steps) / report.seconds.count()));
    parts << tr("seed %1").arg(shortened(lineOf(report.parameters.seed), 40));
    if (!report.warnings.empty())
        parts << countText(report.warnings.size(), "warning");
    return when + parts.join("  ·  ");
}

PropertyResults propertyResultsOf(const Source& source)
{
    std::map<std::string_view, const TestState*> tests;
    for (const TestState& test : source.tests)
        tests[test.info.name] = &test;
    PropertyResults results;
    for (const engine::spec::Property& property : source.spec->properties) {
        PropertyResult& result = results.emplace_back();
        if (const TestState* test = tests[property.id]) {
            const Standing standing = standingOf(*test);
            result = {standing.icon, standing.tone, standing.word,
                      test->report ? engine::spec::examplesRun(*test->report) : 0};
        }
    }
    return results;
}

std::vector<TreeEntry> outlineOf(const Workspace& workspace)
{
    std::vector<TreeEntry> entries;
    TreeEntry saved{{Workspace::savedGroup}, tr("Saved failures"), "saved"};
    for (const Source& source : workspace.sources())
        (source.kind == Source::Kind::Saved ? saved.children : entries).push_back(entryOf(source));
    saved.state = countText(saved.children.size());
    if (!entries.empty() && !saved.children.empty())
        entries.push_back(std::move(saved));
    return entries;
}

QString outputOf(const Source& source, const TestState& test, const engine::Trace* trace)
{
    QString text;
    if (test.stage != Stage::Done)
        text = summaryOf(test) + '\n';
    else if (test.report)
        text = QString::fromStdString(engine::testText(source.subject, *test.report, engine::Colour::Off));
    else if (trace)
        text = QString::fromStdString(engine::traceText(*trace, engine::Colour::Off));
    if (trace) {
        QString printed;
        const engine::RefNames names = engine::nameReferences(*trace);
        for (std::size_t step = 0; step < trace->frames.size(); ++step)
            if (const std::string& output = trace->frames[step].output; !output.empty())
                printed += QString("%1  ").arg(step, 4) +
                           QString::fromStdString(engine::stepText(*trace, step, names)) +
                           linesOf(output).prepend('\n').replace('\n', "\n      | ") + '\n';
        if (!printed.isEmpty())
            text += tr("\nWhat the SUT printed:\n") + printed;
    }
    return test.log.isEmpty() ? text : text + tr("\nThe first runs:\n") + test.log;
}

} // namespace whittle::explorer
