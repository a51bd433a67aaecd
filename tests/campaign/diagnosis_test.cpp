// A failure that comes and goes is put down to its real cause.
#include "campaign/pipeline/failure_pipeline.hpp"
#include "campaign/seeds.hpp"
#include "files/documents.hpp"
#include "support/folder.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

class DiagnosisTest : public QObject {
    Q_OBJECT

private slots:
    void aMemoryBugRepeatsOnEveryReplay_data()
    {
        QTest::addColumn<QString>("form");
        QTest::addColumn<QByteArray>("hint");
        QTest::newRow("uninitialised") << "read(slot=0)" << QByteArray("uninitialised");
        QTest::newRow("stale pointer") << "add() add() peek()" << QByteArray("freed memory");
        QTest::newRow("address order") << "add() add() compare()" << QByteArray("order of heap addresses");
    }
    void aMemoryBugRepeatsOnEveryReplay()
    {
        QFETCH(QString, form);
        QFETCH(QByteArray, hint);
        forEachSeed(QTest::currentDataTag(), {}, [&](const TestReport& report) {
            QCOMPARE(formsOf(report), {form});
            const Failure& failure = report.failures[0];
            QVERIFY(failure.shrinking.finished && !failure.recurrence.flaky());
            QVERIFY(has(failure.hints, hint.data()) && !has(failure.hints, "race"));
            const Replay saved = std::get<Replay>(parseDocument(replayJson(replayOf({}, report, failure))));
            const Trace again = Campaign({testPlugin("diagnoses")}, {}).replay(saved.test, saved.input);
            QVERIFY(failsAs(again.violation, failure.violation));
        });
    }

    void aWritePastABlockIsNamed()
    {
        const TestReport report = runTest(testPlugin("diagnoses"), "overrun", {.shrinkTime = Seconds{3}});
        QCOMPARE(formsOf(report), QStringList({"copy(size=15)", "copy(size=8)"}));
        const auto crash = std::ranges::find_if(
            report.failures, [](const Failure& failure) { return !isFailedCheck(failure.violation); });
        VERIFY_HAS(crash->violation.message, "past the end");
    }

    void anAssertionOfTheStandardLibraryIsNamed()
    {
        const Failure failure =
            runTest(testPlugin("diagnoses"), "checked index", {.shrinkTime = Seconds{3}}).failures.at(0);
        QCOMPARE(formOf(failure.shrunk), "read(index=5)");
        VERIFY_HAS(failure.violation.message, "__n < this->size()");
    }

    void anOrdinaryFailureNamesNoHeap()
    {
        const Failure failure = runTest(testPlugin("diagnoses"), "one throw, two commands").failures.at(0);
        QCOMPARE(failure.shrunk.input.heap, HeapLayout::System);
        QCOMPARE(failure.original.input.heap, HeapLayout::System);
    }

    void aPassOnTheWrongHeapIsNoPass()
    {
        const Case input{
            .start = {}, .steps = {{StepId{1}, "add", {}}}, .schedule = {}, .heap = HeapLayout::Descending};
        QVERIFY(Campaign({testPlugin("diagnoses")}, {}).replay("address order", input).passed());
        const Campaign withoutProbes({testPlugin("diagnoses")}, {.isolation = Isolation::InProcess});
        VERIFY_HAS(withoutProbes.replay("address order", input).refusal.value().message, "fixed heap");
    }

    void aHangThatNeedsEarlierRunsFails()
    {
        forEachSeed(
            "leaked slot", {.runs = 100, .stepTimeout = Seconds{0.2}},
            [](const TestReport& report) {
                QCOMPARE(report.status, Status::Failed);
                QCOMPARE(report.failures.at(0).violation.kind, ViolationKind::Timeout);
                QVERIFY(report.failures[0].recurrence.needsEarlierRuns);
            },
            3);
    }

    void aCaseThatStandsAloneTakesTheLead()
    {
        forEachSeed(
            "stands alone later", {},
            [](const TestReport& report) {
                QCOMPARE(report.failures.size(), 1U);
                QCOMPARE(report.failures[0].shrunk.input.steps.size(), 95U);
                QVERIFY(!report.failures[0].recurrence.flaky());
            },
            3);
    }

    void aBugInTheFirstUseNeedsAFreshProcess()
    {
        for (const char* test : {"first use", "first use crashes"})
            forEachSeed(test, {}, [](const TestReport& report) {
                QCOMPARE(formsOf(report), {"get()"});
                QVERIFY(report.failures[0].recurrence.needsFreshProcess);
                QVERIFY(!report.failures[0].recurrence.flaky());
                QVERIFY(!has(report.failures[0].hints, "race") && !has(report.failures[0].hints, "precondition"));
            });
    }

    void aFailureThatSpoilsItsWorkerIsShrunkInFreshOnes()
    {
        forEachSeed("dead server", {.runs = 30, .keepGoing = true}, [](const TestReport& report) {
            QCOMPARE(formsOf(report), {"push(x=0) push(x=0) push(x=0) pop()"});
            QVERIFY(report.failures[0].recurrence.spoilsProcess && !report.failures[0].recurrence.flaky());
            QVERIFY(!has(report.warnings, "refused") && !has(report.failures[0].hints, "refused"));
        });
    }

    void chanceWithNoThreadsIsNotCalledARace()
    {
        forEachSeed(
            "chance", {},
            [](const TestReport& report) {
                const Failure& failure = report.failures.at(0);
                QCOMPARE(formOf(failure.shrunk), "toss()");
                QVERIFY(failure.recurrence.flaky() && !failure.recurrence.needsFreshProcess);
                QVERIFY(has(failure.hints, "every time") && !has(failure.hints, "race"));
            },
            3);
    }

    void aMissingPreconditionIsNamedOnlyOnEvidence()
    {
        const Failure refused = runTest(testPlugin("diagnoses"), "needs a precondition", {.runs = 1000}).failures.at(0);
        QVERIFY(has(refused.hints, "precondition is missing"));
        for (const Failure& failure : runTest(testPlugin("diagnoses"), "two throws", {.keepGoing = true}).failures)
            QVERIFY(!has(failure.hints, "precondition"));
    }

    void aSutInThisProcessCannotMoveWhittlesFiles()
    {
        const Folder folder;
        const std::filesystem::path before = std::filesystem::current_path();
        std::filesystem::current_path(folder.path());
        const TestReport report =
            runTest(testPlugin("diagnoses"), "chdir", {.savedDirectory = "saved", .isolation = Isolation::InProcess});
        const bool stayed = std::filesystem::equivalent(".", folder.path());
        std::filesystem::current_path(before);
        QVERIFY(stayed);
        QVERIFY(std::filesystem::exists(folder / report.failures.at(0).savedAs));
    }

    void aStopDuringTheFirstTraceOfAHangKeepsItsSteps()
    {
        const Folder folder;
        qputenv("WHITTLE_TEST_FILE", (folder / "notes").c_str());
        std::stop_source stop;
        const RunSetup setup{
            .subject = {testPlugin("misbehaving")}, .suite = nullptr, .settings = {.stepTimeout = Seconds{0.2}}};
        const std::vector<TestInfo> tests = TestRunner(setup, {}).tests();
        const auto position =
            static_cast<std::uint32_t>(std::ranges::find(tests, "loop", &TestInfo::name) - tests.begin());
        const TestContext context{setup, tests, position, stop.get_token()};
        const Tape tape{.start = {}, .steps = {{StepId{1}, 1, 0, {}}, {StepId{2}, 2, 0, {}}}, .schedule = {}};
        const Execution hang = context.replayFresh(tape, Seconds{0.2});
        const Observer observer;
        Publisher publisher(observer);
        publisher.snapshot.report.tests.emplace_back().test = context.info();
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Interrupted, FailurePipeline(context, publisher).process({.execution = hang}));
        QCOMPARE(formOf(publisher.test().failures.at(0).shrunk), "a() b()");
        QVERIFY(isHang(publisher.test().failures[0].shrunk.violation.value()));
    }
};

QTEST_APPLESS_MAIN(DiagnosisTest)
#include "diagnosis_test.moc"
