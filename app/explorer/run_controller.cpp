#include "app/explorer/run_controller.hpp"

#include "export/terminal.hpp"
#include "spec/read/read.hpp"
#include "spec/run/suite.hpp"
#include "spec/run/verify.hpp"
#include "widgets/common/text.hpp"

namespace whittle::explorer {

using engine::Stage;
using widgets::Tone;
using SnapshotPointer = std::shared_ptr<const engine::Snapshot>;

namespace {

constexpr std::uint64_t loggedRuns = 100;

/// For a spec, each property's suggestion replaces its failure's hints and roles.
/// A suggestion names the fields that matter, whereas a role describes only a whole value.
engine::Report runTests(const EngineRequest& request, const std::vector<std::string>& names,
                        const engine::Observer& observer, const std::stop_token& stop)
{
    namespace spec = engine::spec;
    if (request.subject.spec.empty())
        return request.campaign().run(names, observer, stop);
    const spec::Catalog catalog = spec::catalogOf(request.subject.plugin, request.settings, stop);
    const spec::Spec read = spec::readSpec(request.subject.spec, &catalog);
    spec::throwIfErrors(read.problems);
    spec::Verification verification =
        spec::verify(read, request.subject.plugin, request.settings, names, observer, stop);
    for (engine::TestReport& test : verification.report.tests)
        if (!test.failures.empty()) {
            test.failures.front().hints = {verification.suggestions[test.test.name]};
            test.failures.front().roles.clear();
        }
    return std::move(verification.report);
}

} // namespace

void RunController::run(const std::vector<TestKey>& keys, const AdjustSettings& adjust)
{
    const Workspace::Batch batch(workspace_);
    cancelAll();
    for (const TestKey& key : keys)
        if (const OpenFile* file = workspace_.find(key.source); file && file->runnable())
            queueRun(*file, key.test, adjust);
}

void RunController::queueRun(const OpenFile& file, const std::optional<std::string>& only, const AdjustSettings& adjust)
{
    EngineRequest request = workspace_.requestFor(file);
    adjust(file, request.settings);
    std::vector<std::string> names;
    for (const TestState& test : file.tests) {
        if (only && test.info.name != *only)
            continue;
        if (only || !file.holdsCode())
            names.push_back(test.info.name);
        if (!test.weights.empty())
            request.settings.weights[test.info.name] = test.weights;
    }
    ++pending_;
    const int id = file.id;
    workspace_.markWaiting({id, only});
    const auto work = [=, this](const Job::Context& context) {
        std::map<std::string, QString> logs;
        engine::Observer observer;
        observer.showsLines = true;
        observer.onSnapshot = [&](const SnapshotPointer& snapshot) {
            context.deliverLatest([=, this] {
                progress_ = snapshot->stage == Stage::Searching ? std::optional(snapshot->progress) : std::nullopt;
                workspace_.recordReport(id, {snapshot, &snapshot->report}, snapshot->stage);
            });
        };
        observer.onRun = [&](const engine::TestReport& test, std::uint64_t run, const engine::Trace& trace, auto) {
            if (run <= loggedRuns)
                logs[test.test.name] +=
                    tr("Run %1\n").arg(run) + QString::fromStdString(engine::traceText(trace, engine::Colour::Off));
        };
        const auto report = std::make_shared<const engine::Report>(
            context.stop().stop_requested() ? engine::Report() : runTests(request, names, observer, context.stop()));
        context.deliver([=, this] {
            const Workspace::Batch batch(workspace_);
            workspace_.recordReport(id, report, Stage::Done);
            for (const auto& [name, log] : logs)
                workspace_.recordLog({id, name}, log);
            for (const engine::TestReport& test : report->tests)
                workspace_.recordSavedOutcomes(test, request.subject);
            finish(id);
        });
    };
    job_.queue(work, [=, this](const QString& message) {
        finish(id);
        const OpenFile* failed = workspace_.find(id);
        if (!failed)
            return;
        const bool alreadyShown = failed->error == message && workspace_.selection().source == id;
        if (!alreadyShown)
            workspace_.announce({Tone::Bad, tr("The run could not start."), message});
    });
}

void RunController::shrink(const TestKey& key, const engine::Case& input)
{
    const Workspace::Batch batch(workspace_);
    const Workspace::Focus target = workspace_.find(key);
    cancelAll();
    ++pending_;
    // Returns false if there is no failure to show.
    const auto show = [key, this, caseId = workspace_.newId()](const std::shared_ptr<const engine::Report>& report,
                                                               Stage stage) {
        if (!workspace_.find(key).test || report->tests.empty() || report->tests.front().failures.empty())
            return false;
        const engine::Failure& failure = report->tests.front().failures.front();
        workspace_.addCase(key, {.key = QString::number(caseId),
                                 .title = tr("Shrunk again"),
                                 .trace = {report, &failure.shrunk},
                                 .failure = {report, &failure},
                                 .shrinking = stage != Stage::Done});
        return true;
    };
    const auto work = [=, this, request = workspace_.requestFor(*target.file),
                       name = target.test->info.name](const Job::Context& context) {
        const engine::Observer observer{[&](const SnapshotPointer& snapshot) {
            context.deliverLatest([=] { show({snapshot, &snapshot->report}, snapshot->stage); });
        }};
        const auto report =
            std::make_shared<const engine::Report>(request.campaign().shrink(name, input, observer, context.stop()));
        context.deliver([=, this, stopped = context.stop().stop_requested()] {
            if (!show(report, Stage::Done) && !stopped)
                workspace_.announce({Tone::Warning, tr("Nothing to shrink."), tr("The case did not fail this time.")});
            finish(key.source);
        });
    };
    job_.queue(work, [=, this](const QString& message) {
        finish(key.source);
        workspace_.announce({Tone::Bad, tr("The case cannot be shrunk."), message});
    });
}

void RunController::stop()
{
    job_.stop();
}

void RunController::cancelAll()
{
    job_.cancel();
    pending_ = 0;
    progress_.reset();
    workspace_.markAllIdle();
}

void RunController::finish(int id)
{
    --pending_;
    progress_.reset();
    workspace_.readSaved();
    workspace_.markIdle(id);
}

} // namespace whittle::explorer
