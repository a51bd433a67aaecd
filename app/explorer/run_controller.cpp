#include "app/explorer/run_controller.hpp"

#include "export/terminal.hpp"
#include "spec/read.hpp"
#include "spec/suite.hpp"
#include "spec/verify.hpp"
#include "widgets/common/text.hpp"

namespace whittle::explorer {

using engine::Stage;
using widgets::Tone;
using SnapshotPointer = std::shared_ptr<const engine::Snapshot>;

namespace {

constexpr std::uint64_t loggedRuns = 100;

void beginEdition(TestState& test, int edition)
{
    if (test.report && test.report->statistics.steps > 0) {
        auto previous = std::make_shared<engine::TestReport>();
        previous->test = test.report->test;
        previous->statistics = test.report->statistics;
        test.previous = previous;
    }
    test = {.info = test.info, .previous = test.previous, .edition = edition, .weights = test.weights};
}

/// For a spec, each property's suggestion becomes its hint. It names the fields that matter, where roles can
/// speak only of whole values.
engine::Report runTests(const Call& call, const std::vector<std::string>& names, const engine::Observer& observer,
                        const std::stop_token& stop)
{
    namespace spec = engine::spec;
    if (call.subject.spec.empty())
        return call.campaign().run(names, observer, stop);
    const spec::Catalog catalog = spec::catalogOf(call.subject.plugin, call.settings, stop);
    const spec::Spec read = spec::readSpec(call.subject.spec, &catalog);
    spec::refuseErrors(read.problems);
    spec::Verification verification = spec::verify(read, call.subject.plugin, call.settings, names, observer, stop);
    for (engine::TestReport& test : verification.report.tests)
        if (!test.failures.empty()) {
            test.failures.front().hints = {verification.suggestions[test.test.name]};
            test.failures.front().roles.clear();
        }
    return std::move(verification.report);
}

} // namespace

void RunController::run(const std::vector<TestKey>& keys, const Adjust& adjust)
{
    abandon();
    for (const TestKey& key : keys)
        if (Source* source = workspace_.find(key.source); source && source->runnable())
            queueRun(*source, key.test, adjust);
    emit workspace_.changed();
}

void RunController::queueRun(Source& source, const std::optional<std::string>& only, const Adjust& adjust)
{
    Call call = workspace_.callFor(source);
    adjust(source, call.settings);
    std::vector<std::string> names;
    for (TestState& test : source.tests) {
        if (only && test.info.name != *only)
            continue;
        test.waiting = true;
        if (only || !source.holdsCode())
            names.push_back(test.info.name);
        if (!test.weights.empty())
            call.settings.weights[test.info.name] = test.weights;
    }
    ++pending_;
    const int id = source.id;
    const auto work = [=, this](const Job::Context& context) {
        std::map<std::string, QString> logs;
        engine::Observer observer;
        observer.onSnapshot = [&](const SnapshotPointer& snapshot) {
            context.deliverLatest([=, this] {
                progress_ = snapshot->stage == Stage::Searching ? std::optional(snapshot->progress) : std::nullopt;
                record(id, {snapshot, &snapshot->report}, snapshot->stage);
                emit workspace_.changed();
            });
        };
        observer.onRun = [&](const engine::TestReport& test, std::uint64_t run, const engine::Trace& trace, auto) {
            if (run <= loggedRuns)
                logs[test.test.name] +=
                    tr("Run %1\n").arg(run) + QString::fromStdString(engine::traceText(trace, engine::Colour::Off));
        };
        const auto report = std::make_shared<const engine::Report>(
            context.stop().stop_requested() ? engine::Report() : runTests(call, names, observer, context.stop()));
        context.deliver([=, this] {
            record(id, report, Stage::Done);
            for (const auto& [name, log] : logs)
                if (TestState* test = workspace_.find({id, name}).test)
                    test->log = log;
            for (const engine::TestReport& test : report->tests)
                recordSaved(test, call.subject);
            finish(id);
        });
    };
    job_.queue(work, [=, this](const QString& message) {
        finish(id);
        if (const Source* failed = workspace_.find(id);
            failed && (failed->error != message || workspace_.selection().source != id))
            emit workspace_.announced({Tone::Bad, tr("The run could not start."), message});
    });
}

void RunController::record(int id, const std::shared_ptr<const engine::Report>& report, Stage stage)
{
    Source* source = workspace_.find(id);
    if (!source)
        return;
    for (const engine::TestReport& result : report->tests) {
        TestState* test = findTest(*source, result.test.name);
        if (!test) // the run was asked for before the plugin had been listed
            test = &source->tests.emplace_back(TestState{result.test});
        if (test->waiting || !test->report)
            beginEdition(*test, workspace_.nextEdition());
        test->report = {report, &result};
        test->stage = &result == &report->tests.back() ? stage : Stage::Done;
    }
}

void RunController::recordSaved(const engine::TestReport& report, const engine::Subject& subject)
{
    for (const engine::SavedOutcome& outcome : report.saved) {
        for (const Source& source : workspace_.sources()) {
            // A twin plugin with a test of the same name says nothing about the one that failed.
            if (source.kind == Source::Kind::Saved && source.file.filename() == outcome.file.filename() &&
                source.subject == subject && !source.tests.empty())
                workspace_.find(source.id)->tests.front().outcome = outcome.state;
        }
    }
}

void RunController::shrink(const TestKey& key, const engine::Case& input)
{
    const Workspace::Focus target = workspace_.find(key);
    abandon();
    ++pending_;
    const auto show = [key, this, edition = workspace_.nextEdition()](
                          const std::shared_ptr<const engine::Report>& report, Stage stage) {
        TestState* test = workspace_.find(key).test;
        if (!test || report->tests.empty() || report->tests.front().failures.empty())
            return false;
        const engine::Failure& failure = report->tests.front().failures.front();
        addExtra(*test, {QString::number(edition),
                         tr("Shrunk again"),
                         {report, &failure.shrunk},
                         {report, &failure},
                         stage != Stage::Done});
        emit workspace_.changed();
        return true;
    };
    const auto work = [=, this, call = workspace_.callFor(*target.source),
                       name = target.test->info.name](const Job::Context& context) {
        const engine::Observer observer{[&](const SnapshotPointer& snapshot) {
            context.deliverLatest([=] { show({snapshot, &snapshot->report}, snapshot->stage); });
        }};
        const auto report =
            std::make_shared<const engine::Report>(call.campaign().shrink(name, input, observer, context.stop()));
        context.deliver([=, this, stopped = context.stop().stop_requested()] {
            if (!show(report, Stage::Done) && !stopped)
                emit workspace_.announced(
                    {Tone::Warning, tr("Nothing to shrink."), tr("The case did not fail this time.")});
            finish(key.source);
        });
    };
    job_.queue(work, [=, this](const QString& message) {
        finish(key.source);
        emit workspace_.announced({Tone::Bad, tr("The case cannot be shrunk."), message});
    });
    emit workspace_.changed();
}

void RunController::stop()
{
    job_.stop();
}

void RunController::abandon()
{
    job_.cancel();
    pending_ = 0;
    progress_.reset();
    for (const Source& source : workspace_.sources())
        settle(source.id);
}

void RunController::settle(int id)
{
    Source* source = workspace_.find(id);
    if (!source)
        return;
    for (TestState& test : source->tests) {
        test.waiting = false;
        test.stage = Stage::Done;
        for (widgets::Exhibit& extra : test.extras)
            extra.shrinking = false;
    }
}

void RunController::finish(int id)
{
    --pending_;
    progress_.reset();
    settle(id);
    workspace_.readSaved();
    emit workspace_.changed();
}

} // namespace whittle::explorer
