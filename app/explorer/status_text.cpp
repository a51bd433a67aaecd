#include "app/explorer/status_text.hpp"

#include "core/display/wording.hpp"
#include "export/terminal.hpp"
#include "spec/run/verify.hpp"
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

StatusLabel statusOf(engine::SavedOutcome::State outcome)
{
    using enum engine::SavedOutcome::State;
    if (outcome == Fixed)
        return {"passed", Tone::Good, tr("fixed")};
    return outcome == Stale ? StatusLabel{"warning", Tone::Warning, tr("stale")}
                            : StatusLabel{"failed", Tone::Bad, tr("fails")};
}

/// Returns the status of the file's test that most needs attention.
StatusLabel statusOf(const OpenFile& file)
{
    if (!file.error.isEmpty())
        return {"warning", Tone::Bad, tr("error")};
    if (file.spec && !file.spec->valid())
        return {"warning", Tone::Bad, tr("not valid")};
    StatusLabel worst{file.kind == OpenFile::Kind::Plugin ? "plugin" : "file"};
    const auto urgency = [](Tone tone) {
        constexpr std::array order{Tone::Muted, Tone::Good, Tone::Warning, Tone::Bad, Tone::Accent};
        return std::ranges::find(order, tone) - order.begin();
    };
    bool allPassed = true;
    for (const TestState& test : file.tests) {
        const StatusLabel status = statusOf(test);
        allPassed = allPassed && status.tone == Tone::Good;
        if (urgency(status.tone) > urgency(worst.tone))
            worst = status;
    }
    if (worst.tone == Tone::Good && !allPassed)
        return {file.kind == OpenFile::Kind::Plugin ? "plugin" : "file"};
    return worst;
}

TreeEntry entryOf(const OpenFile& file)
{
    const StatusLabel status = statusOf(file);
    TreeEntry entry{.key = {file.id},
                    .name = nameOf(file),
                    .icon = status.icon,
                    .tone = status.tone,
                    .state = status.word,
                    .toolTip = pathText(file.path)};
    if (!file.error.isEmpty())
        entry.toolTip = file.error;
    if (file.kind == OpenFile::Kind::Saved && !file.tests.empty()) {
        const TestState& test = file.tests.front();
        entry.name = lineOf(test.info.name);
        entry.toolTip += '\n' + pathText(file.subject.plugin);
        if (status.tone == Tone::Muted)
            entry.state = countText(test.extraCases.front().trace->input.steps.size(), "step");
    }
    if (file.holdsOneCase())
        return entry;
    for (const TestState& test : file.tests) {
        const StatusLabel own = statusOf(test);
        const QString name = lineOf(test.info.name);
        entry.children.push_back({.key = {file.id, test.info.name},
                                  .name = name,
                                  .icon = own.icon,
                                  .tone = own.tone,
                                  .state = own.word,
                                  .toolTip = name});
    }
    return entry;
}

} // namespace

StatusLabel statusOf(const TestState& test)
{
    if (test.waiting)
        return {"idle", Tone::Accent, tr("waiting")};
    if (test.stage != Stage::Done)
        return {"running", Tone::Accent, test.stage == Stage::Shrinking ? tr("shrinking") : tr("running")};
    if (test.outcome)
        return statusOf(*test.outcome);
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

PropertyResults propertyResultsOf(const OpenFile& file)
{
    std::map<std::string_view, const TestState*> tests;
    for (const TestState& test : file.tests)
        tests[test.info.name] = &test;
    PropertyResults results;
    for (const engine::spec::Property& property : file.spec->properties) {
        PropertyResult& result = results.emplace_back();
        if (const TestState* test = tests[property.id]) {
            const StatusLabel status = statusOf(*test);
            result = {status.icon, status.tone, status.word,
                      test->report ? engine::spec::examplesRun(*test->report) : 0};
        }
    }
    return results;
}

std::vector<TreeEntry> treeEntriesOf(const Workspace& workspace)
{
    std::vector<TreeEntry> entries;
    TreeEntry saved{{Workspace::savedGroupId}, tr("Saved failures"), "saved"};
    for (const OpenFile& file : workspace.files())
        (file.kind == OpenFile::Kind::Saved ? saved.children : entries).push_back(entryOf(file));
    saved.state = countText(saved.children.size());
    if (!entries.empty() && !saved.children.empty())
        entries.push_back(std::move(saved));
    return entries;
}

QString outputOf(const engine::Subject& subject, const TestState& test, const engine::Trace* trace)
{
    QString text;
    if (test.stage != Stage::Done)
        text = summaryOf(test) + '\n';
    else if (test.report)
        text = QString::fromStdString(engine::testText(subject, *test.report, engine::Colour::Off));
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
