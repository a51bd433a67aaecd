#include "core/error.hpp"
#include "execute/plugin.hpp"
#include "files/documents.hpp"
#include "support/engine.hpp"
#include "support/text.hpp"
#include "worker/test_runner.hpp"

#include <QTemporaryDir>
#include <csignal>
#include <fstream>
#include <sys/wait.h>
#include <whittle/check.hpp>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

/// A short shrink time cuts stage 3, which these tests do not need.
TestReport runMisbehaving(const QString& test, Settings settings = {.shrinkTime = Seconds{3}})
{
    return runTest(testPlugin("misbehaving"), test, std::move(settings));
}

std::string loadError(const std::filesystem::path& plugin)
{
    try {
        Campaign({plugin}, {}).list();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

std::ptrdiff_t openDescriptors()
{
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
}

} // namespace

class SutFailuresTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;
    std::filesystem::path path(const char* name) const { return folder_->filePath(name).toStdString(); }

private slots:
    void init()
    {
        folder_.emplace();
        qputenv("WHITTLE_TEST_FILE", path("notes").c_str());
        qunsetenv("WHITTLE_TEST_LOAD");
    }

    void eachFailureOfASutIsNamedAndShrunk_data()
    {
        QTest::addColumn<QString>("kind");
        QTest::addColumn<QString>("words");
        QTest::newRow("segfault") << "crash" << (sanitized ? "Sanitizer" : "SIGSEGV");
        QTest::newRow("abort") << "crash"
                               << "SIGABRT";
        QTest::newRow("assert") << "crash"
                                << "getpid() == 0";
        QTest::newRow("overflow") << "crash"
                                  << "overflow";
        QTest::newRow("exit") << "crash"
                              << "exit(0)";
        QTest::newRow("killed") << "crash"
                                << "SIGKILL";
        QTest::newRow("throws") << "exception"
                                << "std::out_of_range: no room";
        QTest::newRow("throws int") << "exception"
                                    << "threw int";
        QTest::newRow("destructor") << "crash"
                                    << "too late";
        QTest::newRow("blocked") << "timeout"
                                 << "within 0.5 s";
        QTest::newRow("memory") << "crash"
                                << "limit of 100 MiB";
    }
    void eachFailureOfASutIsNamedAndShrunk()
    {
        QFETCH(QString, kind);
        QFETCH(QString, words);
        const TestReport test =
            runMisbehaving(QTest::currentDataTag(), {.maxCommands = 12,
                                                     .stepTimeout = Seconds{kind == "timeout" ? 0.5 : 5},
                                                     .shrinkTime = Seconds{6},
                                                     .memoryLimitMiB = 100});
        QCOMPARE(test.failures.size(), 1U);
        const Failure& failure = test.failures[0];
        QCOMPARE(nameOf(failure.violation.kind), kind.toStdString());
        QVERIFY2(has(failure.violation.message, qPrintable(words)), failure.violation.message.c_str());
        QCOMPARE(formOf(failure.shrunk), "push(value=0) push(value=0) push(value=0)");
        QCOMPARE(failure.violation.step, 3U);
        QCOMPARE(failure.violation.where, "push");
        QCOMPARE(failure.violation.phase, Phase::Sut);
        QVERIFY(!failure.recurrence.flaky());
        QCOMPARE(failure.shrunk.frames.at(2).sut, Value::integer(2));
        QCOMPARE(test.statistics.runs, failure.run);
    }

    void aCrashHasASymbolisedStack()
    {
        if (sanitized)
            QSKIP("The sanitizer takes the fault first, and prints its own stack.");
        const std::vector<StackFrame> stack = runMisbehaving("segfault").failures.at(0).violation.stack;
        QVERIFY(has(stack.at(0).function, "writeThroughNull"));
        QVERIFY(stack[0].place.file.ends_with("misbehaving.cpp"));
    }

    void anEndlessLoopShrinksToItsTwoSteps()
    {
        const Failure failure =
            runMisbehaving("loop", {.stepTimeout = Seconds{1}, .shrinkTime = Seconds{6}}).failures.at(0);
        QCOMPARE(failure.violation.kind, ViolationKind::Timeout);
        QCOMPARE(formOf(failure.shrunk), "a() b()");
        QVERIFY(has(failure.violation.message, "within 1 s"));
    }

    void oneSlowStepIsUnconfirmed()
    {
        const TestReport test = runMisbehaving("slow once", {.stepTimeout = Seconds{0.5}});
        QCOMPARE(test.status, Status::Passed);
        QVERIFY(has(test.warnings, "unconfirmed"));
        QCOMPARE(test.statistics.runs, 200U);
    }

    void theTestsOwnFailuresAreToldApart()
    {
        for (const Phase phase : {Phase::Precondition, Phase::Generator, Phase::Model}) {
            const Failure failure = runMisbehaving(nameOf(phase).data()).failures.at(0);
            QCOMPARE(failure.violation.phase, phase);
            QCOMPARE(failure.shrunk.input.steps.size(), 3U);
            QVERIFY(has(violationText(failure.violation), "not in the SUT"));
        }
        QVERIFY(has(violationText(runMisbehaving("post").failures.at(0).violation), "in its expect or post"));
    }

    void aCrashWhileShowingKeepsTheFailure()
    {
        const TestReport test = runMisbehaving("show");
        QCOMPARE(test.failures.at(0).violation.kind, ViolationKind::Invariant);
        QCOMPARE(formOf(test.failures[0].shrunk), "push() push() push()");
        QCOMPARE(test.failures[0].shrunk.frames.at(1).sut, Value::integer(1));
        QVERIFY(has(test.warnings, "code for showing"));
    }

    void outputIsKeptForItsStepAndBounded()
    {
        const Case input{{}, {{StepId{1}, "push", {}}, {StepId{2}, "push", {}}, {StepId{3}, "push", {}}}, false, {}};
        const Trace trace = Campaign({testPlugin("misbehaving")}, {}).replay("noisy", input);
        QCOMPARE(trace.frames.at(2).output, "");
        const std::string& output = trace.frames.at(3).output;
        QVERIFY(output.starts_with("[truncated") && output.ends_with("last words"));
        QVERIFY(output.size() < 2 * limits::stepOutputBytes);
    }

    void eachStepShownIsOfOneExecution()
    {
        const Trace trace = runMisbehaving("logged").failures.at(0).shrunk;
        QCOMPARE(trace.frames.size(), 4U);
        const int first = QString::fromStdString(trace.frames[1].output).section(' ', 2).toInt();
        for (int step = 1; step <= 3; ++step)
            QCOMPARE(trace.frames[static_cast<std::size_t>(step)].output, "0 at " + std::to_string(first + step - 1));
        QCOMPARE(trace.frames[2].result, Value::string(trace.frames[2].output));
    }

    void aFlakyFailureKeepsItsStepsRateAndFirstDifference()
    {
        const Failure failure = runMisbehaving("every other time").failures.at(0);
        QCOMPARE(formOf(failure.shrunk), "arm() fire()");
        QVERIFY(failure.shrunk.violation);
        const Recurrence& recurrence = failure.recurrence;
        QVERIFY(recurrence.flaky() && !recurrence.needsEarlierRuns);
        QVERIFY(std::abs(static_cast<int>(2 * recurrence.failures - recurrence.replays)) <= 2);
        QCOMPARE(recurrence.firstDifferingStep, 1U);
        QVERIFY(has(failure.hints, "every time"));
    }

    void shrinkingStartsFromTheOriginalThatIsShown()
    {
        const Failure failure = runMisbehaving("sooner").failures.at(0);
        QCOMPARE(failure.original.frames.back().sut, Value::integer(4));
        QCOMPARE(failure.shrinking.history.at(0).length, failure.original.input.steps.size());
        QCOMPARE(formOf(failure.shrunk), "push() push() push() push()");
    }

    void stateThatLeaksBetweenRunsIsNamed()
    {
        const Failure failure = runMisbehaving("leak").failures.at(0);
        QVERIFY(failure.recurrence.needsEarlierRuns);
        QVERIFY(!failure.shrunk.input.steps.empty());
        QVERIFY(has(failure.violation.message, "everPushed"));
        QVERIFY(has(failure.hints, "leaking"));
    }

    void shrinkingThatRunsOutOfTimeSavesTheBestAndCarriesOnLater()
    {
        Settings settings{.minCommands = 100, .shrinkTime = Seconds{2}, .savedDirectory = path("saved")};
        const Failure first = runMisbehaving("slow", settings).failures.at(0);
        QVERIFY(!first.shrinking.finished);
        QVERIFY(first.shrunk.input != first.original.input);
        const auto saved = std::get<Replay>(readDocument(first.savedAs));
        QVERIFY(saved.unfinished);
        QCOMPARE(saved.input.steps.size(), first.shrunk.input.steps.size());

        const Failure second = runMisbehaving("slow", settings).failures.at(0);
        QCOMPARE(second.savedAs, first.savedAs);
        QCOMPARE(formOf(second.original), formOf(first.shrunk));
        QVERIFY(second.shrinking.attempts > 0);
    }

    void stopEndsAHangAndKeepsTheReport()
    {
        std::stop_source stop;
        const Observer observer{[&](const auto& snapshot) {
            if (snapshot->stage == Stage::Shrinking)
                stop.request_stop();
        }};
        const Settings settings{.seed = "1", .stepTimeout = Seconds{0.3}, .savedDirectory = path("saved")};
        const Report report =
            Campaign({testPlugin("misbehaving")}, settings).run({"loop", "abort"}, observer, stop.get_token());
        QCOMPARE(report.tests.size(), 1U);
        const Failure& failure = report.tests[0].failures.at(0);
        QVERIFY(!failure.shrinking.finished);
        QVERIFY(std::filesystem::exists(failure.savedAs));
        QCOMPARE(waitpid(-1, nullptr, WNOHANG), -1);
    }

    void noChildOfAWorkerOutlivesIt()
    {
        QCOMPARE(runMisbehaving("child").status, Status::Failed);
        std::ifstream notes(path("notes"));
        int children = 0;
        for (pid_t child = 0; notes >> child; ++children)
            QCOMPARE(kill(child, 0), -1);
        QVERIFY(children > 1);
    }

    void aThousandCrashesLeaveNothingBehind()
    {
        const RunSetup setup{{testPlugin("misbehaving")}, nullptr, {}};
        const std::ptrdiff_t before = openDescriptors();
        TestRunner runner(setup, {});
        const Tape tape{{}, {{StepId{1}, 1, 0, {}}, {StepId{2}, 1, 0, {}}, {StepId{3}, 1, 0, {}}}, false, {}};
        for (int i = 0; i < (sanitized ? 50 : 1000); ++i)
            QCOMPARE(runner.replay({1, tape}).violation.value().cause, "SIGABRT");
        QCOMPARE(openDescriptors(), before);
        QCOMPARE(waitpid(-1, nullptr, WNOHANG), -1);
        std::ifstream maps("/proc/self/maps");
        QVERIFY(!has(std::string(std::istreambuf_iterator<char>(maps), {}), "whittle-journal"));
    }

    void aSanitizedPluginLoadsAndItsReportsShrink()
    {
        if (sanitized)
            QSKIP("One process cannot hold two sanitizers.");
        const Settings settings{.maxCommands = 5, .shrinkTime = Seconds{6}};
        const Failure overrun = runTest(testPlugin("with-asan"), "overrun", settings).failures.at(0);
        QCOMPARE(overrun.violation.cause, "heap-buffer-overflow");
        QCOMPARE(formOf(overrun.shrunk), "use() use() use()");
        const Failure overflow = runTest(testPlugin("with-asan"), "overflow", settings).failures.at(0);
        QVERIFY(has(overflow.violation.message, "signed integer overflow"));
        QCOMPARE(formOf(overflow.shrunk), "use() use() use()");
        const Failure check = runTest(testPlugin("with-asan"), "check", settings).failures.at(0);
        QCOMPARE(check.violation.kind, ViolationKind::Postcondition);

        const Settings threads{.runs = 30, .maxCommands = 6, .threads = 2};
        const Failure race = runTest(testPlugin("with-tsan"), "unguarded", threads).failures.at(0);
        QCOMPARE(race.violation.cause, "data race");
        QCOMPARE(formOf(race.shrunk), "1:use() 2:use()");
        QCOMPARE(runTest(testPlugin("with-tsan"), "guarded", threads).status, Status::Passed);
    }

    void aCrashInThisProcessStillTellsItsSeed()
    {
        const pid_t child = fork();
        if (child == 0) {
            std::signal(SIGABRT, SIG_DFL);
            if (!std::freopen(path("errors").c_str(), "w", stderr))
                _exit(1);
            WhittleSuite suite = loadPlugin(testPlugin("misbehaving"));
            suite.tests += 1;
            suite.testCount = 1;
            whittle::detail::checkSuite(suite, whittle::Options{.seed = "lucky"});
            _exit(0);
        }
        int status = 0;
        waitpid(child, &status, 0);
        QVERIFY(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
        QVERIFY(has(readTextFile(path("errors"), 1000), "test \"abort\", with seed \"lucky\""));
    }

    void aPluginThatCannotLoadGetsItsCause()
    {
        std::ofstream(path("text.so")) << "not a library, though long enough to have been taken for the start of one";
        const auto check = [](const std::filesystem::path& plugin, const char* cause) {
            const std::string error = loadError(plugin);
            QVERIFY2(has(error, plugin.c_str()) && has(error, cause), error.c_str());
        };
        check(path("missing.so"), "such file");
        check(path("text.so"), "not a shared library");
        check(testPlugin("unfit-PLAIN"), "WHITTLE_PLUGIN");
        check(testPlugin("unfit-NEWER"), "version 2");
        check(testPlugin("unfit-UNRESOLVED"), "definedNowhere()");
        for (const auto& [how, cause] : {std::pair{"crash", "SIGABRT"}, {"exit", "exit(3)"}, {"throw", "no licence"}}) {
            qputenv("WHITTLE_TEST_LOAD", how);
            check(testPlugin("misbehaving"), cause);
        }
    }
};

QTEST_APPLESS_MAIN(SutFailuresTest)
#include "sut_failures_test.moc"
