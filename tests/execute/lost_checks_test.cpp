#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

Q_DECLARE_METATYPE(ViolationKind)

class LostChecksTest : public QObject {
    Q_OBJECT

private slots:
    void aFailedCheckAlwaysCounts_data()
    {
        QTest::addColumn<ViolationKind>("kind");
        QTest::addColumn<int>("seeds");
        for (const char* name : {"catch-all", "async", "thread", "noexcept", "library", "child", "translated"})
            QTest::newRow(name) << ViolationKind::Postcondition << 2;
        QTest::newRow("invariant") << ViolationKind::Invariant << 2;
        QTest::newRow("final check") << ViolationKind::FinalCheck << 2;
        // In these, the moment of the failure is up to chance.
        for (const char* name : {"joined later", "detached"})
            QTest::newRow(name) << ViolationKind::Postcondition << 20;
    }

    void aFailedCheckAlwaysCounts()
    {
        QFETCH(ViolationKind, kind);
        QFETCH(int, seeds);
        for (int seed = 1; seed <= seeds; ++seed) {
            const TestReport test = runTest(testPlugin("lost-checks"), QTest::currentDataTag(),
                                            {.seed = std::to_string(seed), .shrinkTime = Seconds{3}});
            QCOMPARE(test.failures.size(), 1U);
            const Failure& failure = test.failures[0];
            QCOMPARE(formOf(failure.shrunk), "publish(value=10)");
            QCOMPARE(failure.violation.kind, kind);
            QCOMPARE(failure.violation.message, "got == value is false: 11 vs 10");
            QVERIFY(failure.violation.place.file.ends_with(".cpp") && failure.violation.place.line > 0);
            QVERIFY(!failure.recurrence.flaky());
        }
    }

    void aHangAfterAFailedCheckIsReportedAsTheCheck()
    {
        Case input;
        input.steps.push_back({StepId{1}, "publish", {{"value", Value::integer(std::int64_t{10})}}});
        const Trace trace = Campaign({testPlugin("lost-checks")}, {}).replay("then hangs", input);
        QCOMPARE(trace.violation.value_or(Violation{}).message, "got == value is false: 11 vs 10");
    }

    void aSwallowedCheckCountsInABranch()
    {
        const TestReport test =
            runTest(testPlugin("lost-checks"), "only in a branch", {.threads = 2, .shrinkTime = Seconds{3}});
        QCOMPARE(test.failures.size(), 1U);
        QCOMPARE(test.failures[0].violation.kind, ViolationKind::Postcondition);
        VERIFY_HAS(test.failures[0].violation.message, "got == value");
    }

    void aSwallowedCheckCountsWithoutAWorker()
    {
        for (const char* name : {"catch-all", "async", "child", "library"}) {
            const TestReport test = runTest(testPlugin("lost-checks"), name, {.isolation = Isolation::InProcess});
            QCOMPARE(test.failures.size(), 1U);
            QCOMPARE(formOf(test.failures[0].shrunk), "publish(value=10)");
        }
    }

    void aForkedChildDoesNotGoOnWithTheCase()
    {
        for (const unsigned threads : {1U, 2U}) {
            const TestReport test =
                runTest(testPlugin("lost-checks"), "child returns", {.runs = 10, .threads = threads});
            QCOMPARE(test.status, Status::Passed);
            QCOMPARE(test.statistics.runs, 10U);
        }
    }
};

QTEST_GUILESS_MAIN(LostChecksTest)
#include "lost_checks_test.moc"
