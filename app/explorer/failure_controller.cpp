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
    return trace.violation ? Outcome::StillFailing : trace.refusal ? Outcome::Stale : Outcome::Fixed;
}

/// A case that is no failure of a report is exported as one that needed no shrinking.
std::shared_ptr<const engine::Failure> failureOf(const Exhibit& exhibit)
{
    if (exhibit.failure)
        return exhibit.failure;
    auto failure = std::make_shared<engine::Failure>();
    failure->violation = exhibit.trace->violation.value_or(engine::Violation());
    failure->original = failure->shrunk = *exhibit.trace;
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
    const auto [source, test] = workspace_.focus();
    job.start(
        [=, call = workspace_.callFor(*source), name = test->info.name](const Job::Context& context) {
            context.deliver([=, trace = call.campaign().replay(name, input, context.stop())] { onTrace(trace); });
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
    replay(edits_, input, [this, key = page_.exhibit().key](const Trace& trace) {
        if (page_.exhibit().key == key)
            page_.showEdited(trace);
    });
}

void FailureController::replayFileOnce()
{
    const auto [source, test] = workspace_.focus();
    if (!source->holdsOneCase() || !source->trusted || source->opening || !source->error.isEmpty())
        return;
    const Exhibit& recorded = test->extras.front();
    if (recorded.trace->frames.empty() && !recorded.trace->refusal && replayed_ != recorded.key)
        replayFile();
}

void FailureController::replayFile()
{
    const Workspace::Focus focus = workspace_.focus();
    const Exhibit recorded = focus.test->extras.front();
    replayed_ = recorded.key;
    replay(replays_, recorded.trace->input, [=, this, key = focus.key()](const Trace& trace) {
        TestState* test = workspace_.find(key).test;
        if (!test)
            return;
        test->outcome = outcomeOf(trace);
        addExtra(*test, {QString::number(workspace_.nextEdition()), recorded.title, std::make_shared<Trace>(trace)});
        emit workspace_.changed();
    });
}

void FailureController::replayRebuilt(int id)
{
    const Workspace::Focus focus = workspace_.focus();
    if (!focus.source || focus.source->id != id)
        return;
    const QString reloaded = focus.source->subject.spec.empty()
                                 ? tr("%1 was rebuilt").arg(pathText(focus.source->subject.plugin.filename()))
                                 : tr("The spec or its plugin changed");
    const std::vector<Notice::Offer> offers = {{tr("Run again"), [this] { emit runRequested(); }}};
    if (!focus.test || exhibitsOf(*focus.test).empty()) {
        emit workspace_.announced({Tone::Accent, reloaded + '.', tr("The next run uses the new code."), offers});
        return;
    }
    const Exhibit open = page_.exhibit();
    replay(replays_, open.trace->input, [=, this, key = focus.key()](const Trace& trace) {
        TestState* test = workspace_.find(key).test;
        if (!test || page_.exhibit().key != open.key)
            return;
        const bool failed = open.failure || open.trace->violation;
        // One case says nothing of the test's other failures.
        if (failed && (!test->report || test->report->failures.size() == 1))
            test->outcome = outcomeOf(trace);
        page_.showRebuilt(trace);
        if (trace.violation)
            emit workspace_.announced({Tone::Bad, failed ? tr("Still failing.") : tr("Now failing."),
                                       tr("%1, and this case fails.").arg(reloaded)});
        else if (trace.refusal)
            emit workspace_.announced(
                {Tone::Warning, tr("Stale."), tr("%1, and this case no longer fits its test.").arg(reloaded), offers});
        else
            emit workspace_.announced({Tone::Good, failed ? tr("Fixed.") : tr("Still passing."),
                                       tr("%1, and this case passes.").arg(reloaded), offers});
        emit workspace_.changed();
    });
}

void FailureController::exportAs(engine::ExportForm form)
{
    const auto [source, test] = workspace_.focus();
    ReportPointer report = test->report;
    if (!report) {
        auto made = std::make_shared<engine::TestReport>();
        made->test = test->info;
        made->status = engine::Status::Failed;
        report = made;
    }
    const auto text = [report, subject = source->subject,
                       failure = failureOf(page_.exported())](engine::ExportForm chosen, const QString& file) {
        return engine::exportFailure(chosen, subject, *report, *failure, pathOf(file));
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
    connect(dialog, &ExportDialog::saveRequested, this, [=, this](engine::ExportForm chosen, const QString& file) {
        workspace_.write(file, [=] { return text(chosen, file); });
    });
    dialog->choose(form);
    dialog->open();
}

void FailureController::debug(const engine::Case& input, std::size_t step)
{
    const auto [source, test] = workspace_.focus();
    if (!debugFiles_ || !debugFiles_->isValid())
        debugFiles_.emplace();
    DebugCommand command;
    try {
        if (!debugFiles_->isValid())
            throw engine::Error("cannot make a temporary folder: " + debugFiles_->errorString().toStdString());
        // A folder for each launch, since gdb reads the case again whenever the user types "run".
        const QDir folder = debugFiles_->filePath(QString::number(workspace_.nextEdition()));
        folder.mkpath(".");
        command = prepareDebugger(workspace_.preferences().debugger,
                                  {workspace_.callFor(*source), test->info, input, step}, folder);
    } catch (const engine::Error& error) {
        emit workspace_.announced({Tone::Bad, tr("The debugger cannot start."), lineOf(error.what())});
        return;
    }
    QStringList quoted;
    for (const QString& word : command.words)
        quoted << QString::fromStdString(engine::shellWord(word.toStdString()));
    const std::vector<Notice::Offer> copy = {
        {tr("Copy the command"), [line = quoted.join(' ')] { QGuiApplication::clipboard()->setText(line); }}};
    if (command.lacksTerminal)
        emit workspace_.announced({Tone::Warning, tr("No terminal was found for the debugger."),
                                   tr("Paste the command into one, or name yours in Preferences."), copy});
    else if (command.words.isEmpty() || !QProcess::startDetached(command.words.first(), command.words.mid(1)))
        emit workspace_.announced(
            {Tone::Bad, tr("The debugger cannot start."),
             tr("%1 could not be run. Install it, or change the command in Preferences.").arg(command.words.value(0)),
             copy});
    else
        emit workspace_.announced({Tone::Accent, tr("Debugging step %1.").arg(step),
                                   tr("A plugin built with -g stops on the line of the step's command."), copy});
}

} // namespace whittle::explorer
