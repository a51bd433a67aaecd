#include "bench/guarded/systems.hpp"
#include "support/engine.hpp"
#include "support/folder.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

TestReport guardedTest(const QString& name, Settings settings)
{
    return runTest(testPlugin("guarded"), name, std::move(settings));
}

TestReport hintedTest(const QString& name, Settings settings)
{
    return runTest(testPlugin("hinted"), name, std::move(settings));
}

} // namespace

class GuidedTest : public QObject {
    Q_OBJECT

private slots:
    void eachGuardedSystemIsFoundAtItsShortest()
    {
        for (const guarded::Challenge& challenge : guarded::challenges) {
            const TestReport test = guardedTest(challenge.name, {.runs = 1'000'000});
            QVERIFY2(test.failures.size() == 1, challenge.name);
            QCOMPARE(test.failures[0].shrunk.input.steps.size(), challenge.shortest);
        }
    }

    void aBlindSearchMissesAConstant()
    {
        const TestReport test = guardedTest("magic", {.runs = 2000, .blind = true});
        QCOMPARE(test.status, Status::Passed);
        QCOMPARE(test.statistics.guidedRuns, 0U);
        QVERIFY(countLines(test.code).reached > 0);
    }

    void theNumberOfJobsChangesNothing()
    {
        const TestReport one = guardedTest("lock", {.runs = 1'000'000});
        const TestReport three = guardedTest("lock", {.runs = 1'000'000, .jobs = 3});
        QCOMPARE(three.failures.at(0).run, one.failures.at(0).run);
        QVERIFY(three.failures[0].original.input == one.failures[0].original.input);
        QCOMPARE(progressOf(three.parameters.corpus).back().features,
                 progressOf(one.parameters.corpus).back().features);
    }

    void aGuidedRunCanBeRebuilt()
    {
        const TestReport test = guardedTest("handshake", {.runs = 1'000'000});
        const Failure& failure = test.failures.at(0);
        const Trace again = Campaign({testPlugin("guarded")}, {}).traceRun("handshake", test.parameters, failure.run);
        QCOMPARE(formOf(again), formOf(failure.original));
    }

    void hintsGuideAPlainBuild_data()
    {
        QTest::addColumn<QString>("name");
        for (const char* name : {"explore", "maximize"})
            QTest::newRow(name) << name;
    }

    void hintsGuideAPlainBuild()
    {
        QFETCH(QString, name);
        QCOMPARE(hintedTest(name, {.runs = 1'000'000}).failures.at(0).shrunk.input.steps.size(), 10U);
        QCOMPARE(hintedTest(name, {.runs = 2000, .blind = true}).status, Status::Passed);
    }

    void aTestWithNoHintIsSearchedBlind()
    {
        const TestReport beside = hintedTest("no hint", {.runs = 2000});
        QCOMPARE(beside.statistics.guidedRuns, 0U);
        QCOMPARE(beside.statistics.steps, hintedTest("no hint", {.runs = 2000, .blind = true}).statistics.steps);
    }

    void guidedValuesStayInRangeAndPreconditionsHold()
    {
        const TestReport test = guardedTest("out of reach", {.runs = 20'000});
        QCOMPARE(test.status, Status::Passed);
        QVERIFY(test.statistics.guidedRuns > 1000);
    }

    void aKeptCorpusIsUsedAndItsBadFilesAreSkipped()
    {
        const Folder folder;
        const Settings keeping{.runs = 5000, .corpusDirectory = folder.path()};
        const TestReport first = guardedTest("out of reach", keeping);
        folder.write("damaged.json", "{");
        folder.write(
            "stale.json",
            R"({"format": "whittle-replay", "version": 1, "test": "out of reach", "steps": [{"command": "x"}]})");
        const TestReport second = guardedTest("out of reach", {.runs = 1, .corpusDirectory = folder.path()});
        QCOMPARE(second.status, Status::Passed);
        QVERIFY(has(second.warnings, "Skipped 2 files"));
        QCOMPARE(countLines(second.code).reached, countLines(first.code).reached);
        QVERIFY(countLines(guardedTest("out of reach", {.runs = 1}).code).reached < countLines(first.code).reached);
    }

    void theLineThatLosesAKeyIsASuspect()
    {
        const TestReport test =
            Campaign({examplePlugin("robin-map")}, {.seed = "1", .time = Seconds(200)}).run().tests.at(0);
        const Failure& failure = test.failures.at(0);
        QVERIFY(!failure.suspects.empty() && failure.suspects.size() <= 5);
        QVERIFY(failure.suspects[0].file.ends_with("robin_hash.h"));
        VERIFY_HAS(failure.suspects[0].function, "erase");
        QVERIFY(!failure.shrunk.frames.back().ran.empty());
    }
};

QTEST_GUILESS_MAIN(GuidedTest)
#include "guided_test.moc"
