// The parts of the failure pipeline, each by itself.
#include "campaign/confirm/recurrence.hpp"
#include "campaign/pipeline/failure_pipeline.hpp"
#include "campaign/pipeline/shrink_stage.hpp"
#include "files/documents.hpp"
#include "support/engine.hpp"
#include "support/folder.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

/// One test of the misbehaving plugin, with a report to fill in.
struct Pipeline {
    explicit Pipeline(const std::string& name, Seconds stepTimeout = Seconds{5})
        : setup{.subject = {testPlugin("misbehaving")},
                .suite = nullptr,
                .settings = {.stepTimeout = stepTimeout, .shrinkTime = Seconds{3}, .savedDirectory = folder / "saved"}},
          tests(TestRunner(setup, {}).tests()), context{setup, tests,
                                                        static_cast<std::uint32_t>(
                                                            std::ranges::find(tests, name, &TestInfo::name) -
                                                            tests.begin()),
                                                        stop.get_token()}
    {
        qputenv("WHITTLE_TEST_FILE", (folder / "notes").c_str());
        publisher.snapshot.report.tests.emplace_back().test = context.info();
    }

    TraceResult trace(const std::vector<std::string>& commands) const
    {
        Case input;
        for (const std::string& command : commands)
            input.steps.push_back({static_cast<StepId>(input.steps.size() + 1), command, {}});
        return traceUntilItFails(context, input, 1);
    }

    Folder folder;
    std::stop_source stop;
    RunSetup setup;
    std::vector<TestInfo> tests;
    TestContext context;
    Observer observer;
    Publisher publisher{observer};
};

const std::vector<std::string> fiveSteps{"push", "pop", "push", "push", "push"};

std::size_t savedLength(const Failure& failure)
{
    return std::get<Replay>(readDocument(failure.savedAs)).input.steps.size();
}

} // namespace

class PipelineTest : public QObject {
    Q_OBJECT

private slots:
    void theTimeoutFitsTheTestAndNeverPassesTheUsers()
    {
        ReplayTimeout timeout(Seconds{5});
        QVERIFY(timeout.isFull());
        RunStatistics statistics;
        timeout.fitToSteps(statistics);
        QCOMPARE(timeout.current().count(), 0.1);
        CommandStatistics& slowest = statistics.commands.emplace_back();
        slowest.timedSteps = 2;
        slowest.timedNanoseconds = 40'000'000;
        timeout.fitToSteps(statistics);
        QCOMPARE(timeout.current().count(), 2.0);
        timeout.lengthen(4);
        QVERIFY(timeout.isFull());
        timeout.fitToCase(Seconds{0.001});
        QCOMPARE(timeout.current().count(), 1.0);
        timeout.fitToCase(Seconds{60});
        QVERIFY(timeout.isFull());
    }

    void aHangUnderAShortTimeoutNamesTheUsers()
    {
        const Pipeline pipeline("loop", Seconds{0.5});
        const TraceResult first = pipeline.trace({"a", "b"});
        FailureTracer tracer(pipeline.context, first.trace.violation.value());
        const TraceResult again = tracer.trace(first.execution.tape, Seconds{0.1}, Symbols::No);
        VERIFY_HAS(again.trace.violation.value().message, "within 0.5 s");
    }

    void theRecordRewritesOneFileAndCanGoBack()
    {
        Pipeline pipeline("throws");
        const FoundFailure found = foundInTrace(pipeline.trace(fiveSteps));
        FailureRecord record(pipeline.context, pipeline.publisher, found);
        record.setOriginal(*found.traced, found.violation());
        record.save();
        const std::filesystem::path file = record.failure().savedAs;
        QCOMPARE(savedLength(record.failure()), 5U);

        record.setShrunk(pipeline.trace({"push", "push", "push"}), found.violation());
        record.save();
        QCOMPARE(record.failure().savedAs, file);
        QCOMPARE(savedLength(record.failure()), 3U);
        QCOMPARE(record.failure().violation.step, 3U);

        record.revertToOriginal(found.violation());
        QVERIFY(record.failure().shrunk == record.failure().original);
        record.withdrawAsUnconfirmed(found);
        QVERIFY(pipeline.publisher.test().failures.empty());
        QVERIFY(has(pipeline.publisher.test().warnings, file.string()));
    }

    void aCandidateGetsItsTries()
    {
        const Pipeline pipeline("every other time");
        const Execution failing = pipeline.trace({"arm", "fire"}).execution;
        const auto failuresOfFour = [&](unsigned tries) {
            WorkerCaseRunner runner(pipeline.context,
                                    {.target = failing.violation.value(), .timeout = Seconds{5}, .tries = tries});
            int failures = 0;
            for (int i = 0; i < 4; ++i)
                failures += runner.run(failing.tape).violation ? 1 : 0;
            return failures;
        };
        QCOMPARE(failuresOfFour(1), 2);
        QCOMPARE(failuresOfFour(2), 4);
    }

    void theShrinkStageRecordsAVerifiedMinimum()
    {
        Pipeline pipeline("throws");
        const FoundFailure found = foundInTrace(pipeline.trace(fiveSteps));
        FailureRecord record(pipeline.context, pipeline.publisher, found);
        record.setOriginal(*found.traced, found.violation());
        FailureTracer tracer(pipeline.context, found.violation());
        QVERIFY(ShrinkStage(pipeline.context, found, record, tracer).run());
        QCOMPARE(formOf(record.failure().shrunk), "push(value=0) push(value=0) push(value=0)");
        QVERIFY(record.failure().shrinking.finished);
        QVERIFY(record.failure().recurrence.failures > 1);
        QCOMPARE(record.failure().roles.size(), 3U);
    }

    void aFailureThatIsAlreadyReportedIsSkipped()
    {
        Pipeline pipeline("throws");
        FailurePipeline failures(pipeline.context, pipeline.publisher);
        failures.process(foundInTrace(pipeline.trace(fiveSteps)));
        failures.process(foundInTrace(pipeline.trace({"push", "push", "push"})));
        QCOMPARE(pipeline.publisher.test().failures.size(), 1U);
    }
};

QTEST_APPLESS_MAIN(PipelineTest)
#include "pipeline_test.moc"
