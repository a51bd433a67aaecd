#include "app/explorer/failure_controller.hpp"

#include "app/explorer/debugger.hpp"
#include "core/error.hpp"
#include "export/replay_command.hpp"
#include "widgets/common/text.hpp"
#include "widgets/export/export_dialog.hpp"

#include <QClipboard>
#include <QGuiApplication>
#include <QPointer>
#include <QProcess>

namespace whittle::explorer {

using namespace widgets;
using engine::Trace;
using Outcome = engine::SavedOutcome::State;

namespace {

Outcome outcomeOf(const Trace& trace)
{
    if (trace.violation)
        return Outcome::StillFailing;
    return trace.refusal ? Outcome::Stale : Outcome::Fixed;
}

/// A case that is not one of a report's failures is exported as a failure that needed no shrinking.
std::shared_ptr<const engine::Failure> failureOf(const ShownCase& shown)
{
    if (shown.failure)
        return shown.failure;
    auto failure = std::make_shared<engine::Failure>();
    failure->violation = shown.trace->violation.value_or(engine::Violation());
    failure->original = failure->shrunk = *shown.trace;
    failure->shrinking.finished = true;
    return failure;
}

} // namespace

FailureController::FailureController(Workspace& workspace, FailurePage& page) : workspace_(workspace), page_(page)
{
    connect(&page, &FailurePage::replayRequested, this, &FailureController::replayEdit);
    connect(&page, &FailurePage::debugRequested, this, &FailureController::debug);
    connect(&workspace, &Workspace::rebuilt, this, &FailureController::replayRebuilt);
}

void FailureController::replay(Job& job, const engine::Case& input, const OnTrace& onTrace)
{
    const auto [file, test] = workspace_.focus();
    job.start(
        [=, request = workspace_.requestFor(*file), name = test->info.name](const Job::Context& context) {
            context.deliver([=, trace = request.campaign().replay(name, input, context.stop())] { onTrace(trace); });
        },
        [=](const QString& message) {
            Trace refused;
            refused.input = input;
            refused.refusal = {engine::Refusal::Kind::Stale, 0, message.toStdString()};
            onTrace(refused);
        });
}

void FailureController::replayEdit(const engine::Case& input)
{
    replay(edits_, input, [this, key = page_.shownCase().key](const Trace& trace) {
        if (page_.shownCase().key == key)
            page_.showEdited(trace);
    });
}

void FailureController::replayFileOnce()
{
    const auto [file, test] = workspace_.focus();
    if (!file->holdsOneCase() || !file->trusted || file->opening || !file->error.isEmpty())
        return;
    const ShownCase& recorded = test->extraCases.front();
    if (recorded.trace->frames.empty() && !recorded.trace->refusal && lastReplayedKey_ != recorded.key)
        replayFile();
}

void FailureController::replayFile()
{
    const Workspace::Focus focus = workspace_.focus();
    const ShownCase recorded = focus.test->extraCases.front();
    lastReplayedKey_ = recorded.key;
    replay(replays_, recorded.trace->input, [=, this, key = focus.key()](const Trace& trace) {
        const Workspace::Batch batch(workspace_);
        workspace_.recordOutcome(key, outcomeOf(trace));
        workspace_.addCase(key, {.key = QString::number(workspace_.newId()),
                                 .title = recorded.title,
                                 .trace = std::make_shared<Trace>(trace)});
    });
}

void FailureController::replayRebuilt(int id)
{
    const Workspace::Focus focus = workspace_.focus();
    if (!focus.file || focus.file->id != id)
        return;
    const QString reloaded = focus.file->subject.spec.empty()
                                 ? tr("%1 was rebuilt").arg(pathText(focus.file->subject.plugin.filename()))
                                 : tr("The spec or its plugin changed");
    const std::vector<Notice::Offer> offers = {{tr("Run again"), [this] { emit runRequested(); }}};
    if (!focus.test || shownCasesOf(*focus.test).empty()) {
        workspace_.announce({Tone::Accent, reloaded + '.', tr("The next run uses the new code."), offers});
        return;
    }
    const ShownCase shown = page_.shownCase();
    replay(replays_, shown.trace->input, [=, this, key = focus.key()](const Trace& trace) {
        const TestState* test = workspace_.find(key).test;
        if (!test || page_.shownCase().key != shown.key)
            return;
        const Workspace::Batch batch(workspace_);
        const bool failed = shown.failure || shown.trace->violation;
        // One case says nothing about the test's other failures, so it decides the outcome only if there are none.
        if (failed && (!test->report || test->report->failures.size() == 1))
            workspace_.recordOutcome(key, outcomeOf(trace));
        page_.showRebuilt(trace);
        if (trace.violation)
            workspace_.announce({Tone::Bad, failed ? tr("Still failing.") : tr("Now failing."),
                                 tr("%1, and this case fails.").arg(reloaded)});
        else if (trace.refusal)
            workspace_.announce(
                {Tone::Warning, tr("Stale."), tr("%1, and this case no longer fits its test.").arg(reloaded), offers});
        else
            workspace_.announce({Tone::Good, failed ? tr("Fixed.") : tr("Still passing."),
                                 tr("%1, and this case passes.").arg(reloaded), offers});
    });
}

void FailureController::exportAs(engine::ExportForm form)
{
    const auto [file, test] = workspace_.focus();
    ReportPointer report = test->report;
    if (!report) {
        auto made = std::make_shared<engine::TestReport>();
        made->test = test->info;
        made->status = engine::Status::Failed;
        report = made;
    }
    const auto text = [report, subject = file->subject,
                       failure = failureOf(page_.exported())](engine::ExportForm chosen, const QString& path) {
        return engine::exportFailure(chosen, subject, *report, *failure, pathOf(path));
    };
    const QPointer dialog = new ExportDialog(lineOf(test->info.name), page_.window());
    connect(dialog, &ExportDialog::textRequested, this, [=, this](engine::ExportForm chosen) {
        exports_.start(
            [=](const Job::Context& context) {
                context.deliver([=, made = QString::fromStdString(text(chosen, {}))] {
                    if (dialog)
                        dialog->showText(made);
                });
            },
            [=](const QString& message) {
                if (dialog)
                    dialog->showProblem(message);
            });
    });
    connect(dialog, &ExportDialog::saveRequested, this, [=, this](engine::ExportForm chosen, const QString& path) {
        workspace_.write(path, [=] { return text(chosen, path); });
    });
    dialog->choose(form);
    dialog->open();
}

void FailureController::debug(const engine::Case& input, std::size_t step)
{
    const auto [file, test] = workspace_.focus();
    if (!debugFiles_ || !debugFiles_->isValid())
        debugFiles_.emplace();
    DebugCommand command;
    try {
        if (!debugFiles_->isValid())
            throw engine::Error("cannot make a temporary folder: " + debugFiles_->errorString().toStdString());
        // Each launch has its own folder, because gdb reads the case again whenever the user types "run".
        const QDir folder = debugFiles_->filePath(QString::number(workspace_.newId()));
        folder.mkpath(".");
        command = prepareDebugger(
            workspace_.preferences().debugger,
            {.engineRequest = workspace_.requestFor(*file), .test = test->info, .input = input, .step = step}, folder);
    } catch (const engine::Error& error) {
        workspace_.announce({Tone::Bad, tr("The debugger cannot start."), lineOf(error.what())});
        return;
    }
    QStringList quoted;
    for (const QString& word : command.words)
        quoted << QString::fromStdString(engine::shellWord(word.toStdString()));
    const std::vector<Notice::Offer> copy = {
        {tr("Copy the command"), [line = quoted.join(' ')] { QGuiApplication::clipboard()->setText(line); }}};
    if (command.lacksTerminal)
        workspace_.announce({Tone::Warning, tr("No terminal was found for the debugger."),
                             tr("Paste the command into one, or name yours in Preferences."), copy});
    else if (command.words.isEmpty() || !QProcess::startDetached(command.words.first(), command.words.mid(1)))
        workspace_.announce(
            {Tone::Bad, tr("The debugger cannot start."),
             tr("%1 could not be run. Install it, or change the command in Preferences.").arg(command.words.value(0)),
             copy});
    else
        workspace_.announce({Tone::Accent, tr("Debugging step %1.").arg(step),
                             tr("A plugin built with -g stops on the line of the step's command."), copy});
}

} // namespace whittle::explorer
