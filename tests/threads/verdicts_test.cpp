#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

TestReport onTwoThreads(const QString& test, std::uint64_t runs, int seed = 1)
{
    return runTest(testPlugin("verdicts"), test,
                   {.seed = std::to_string(seed), .runs = runs, .threads = 2, .shrinkTime = Seconds{1}});
}

} // namespace

class VerdictsTest : public QObject {
    Q_OBJECT

private slots:
    void aCorrectSutPasses_data()
    {
        QTest::addColumn<QString>("name");
        for (const char* name : {"draining check", "rotating invariant", "check in expect"})
            QTest::newRow(name) << name;
    }

    void aCorrectSutPasses()
    {
        QFETCH(QString, name);
        for (int seed = 1; seed <= 20; ++seed) {
            const TestReport test = onTwoThreads(name, 3, seed);
            QCOMPARE(test.status, Status::Passed);
            QCOMPARE(test.statistics.undecided, 0U);
            QVERIFY(!has(test.warnings, "post"));
        }
    }

    void aCheckThatChangesTheSutHidesNoRace()
    {
        for (const char* name : {"lost push", "lost push, lenient check"}) {
            const TestReport test = onTwoThreads(name, 200);
            QCOMPARE(test.failures.size(), 1U);
            QCOMPARE(test.failures[0].violation.kind, ViolationKind::NotLinearizable);
            QCOMPARE(test.failures[0].shrunk.input.steps.size(), 2U);
        }
    }

    void aPostThatIsNotRunIsReported()
    {
        QVERIFY(has(onTwoThreads("post only", 1).warnings, "The post of \"increment\" was not run"));
        QVERIFY(!has(runTest(testPlugin("verdicts"), "post only", {.runs = 2}).warnings, "post"));
    }

    void labelsInBranchesCount() { QCOMPARE(onTwoThreads("post only", 5).statistics.labels["in a branch"], 5U); }

    void theStepTimeoutIsForOneCall()
    {
        // The one run has a branch of five calls, which takes longer than the timeout.
        const TestReport test =
            runTest(testPlugin("verdicts"), "slow calls",
                    {.seed = "1", .runs = 1, .maxCommands = 10, .threads = 2, .stepTimeout = Seconds{0.35}});
        QCOMPARE(test.status, Status::Passed);
        QCOMPARE(test.statistics.steps, 10U);
    }
};

QTEST_GUILESS_MAIN(VerdictsTest)
#include "verdicts_test.moc"
