#include "core/display/interleaving_text.hpp"
#include "files/documents.hpp"
#include "support/engine.hpp"
#include "support/folder.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

TestReport onTwoThreads(const char* plugin, const QString& test, std::uint64_t runs)
{
    return runTest(testPlugin(plugin), test, {.runs = runs, .threads = 2});
}

void addRows(std::initializer_list<const char*> names)
{
    QTest::addColumn<QString>("name");
    for (const char* name : names)
        QTest::newRow(name) << name;
}

} // namespace

/// Threads of code that has no marks, built with `whittle flags threads`.
class SchedulingTest : public QObject {
    Q_OBJECT

private slots:
    void correctSynchronisationPasses_data()
    {
        addRows({"recursive", "timed", "shared", "semaphore", "condition", "signal from elsewhere", "spin lock",
                 "atomic wait", "once", "future", "long loop"});
    }

    void correctSynchronisationPasses()
    {
        QFETCH(QString, name);
        const TestReport test = onTwoThreads("primitives", name, 12);
        QCOMPARE(test.status, Status::Passed);
        QCOMPARE(test.statistics.freeRuns, 0U);
        QVERIFY(test.statistics.schedules >= test.statistics.runs - 1);
    }

    void aLostUpdateShrinksToOneSwitchAndNamesItsLines_data() { addRows({"plain", "shared lock for a write"}); }

    void aLostUpdateShrinksToOneSwitchAndNamesItsLines()
    {
        QFETCH(QString, name);
        const Trace shrunk = onTwoThreads("primitives", name, 200).failures.at(0).shrunk;
        QCOMPARE(formOf(shrunk), "1:increment() 2:increment()");
        QCOMPARE(shrunk.input.schedule.size(), 1U);
        VERIFY_HAS(raceText(shrunk.interleaving), " = 1 at primitives.cpp:");
    }

    void aDeadlockSaysWhoHoldsAndWhoWaits()
    {
        const Violation violation = onTwoThreads("primitives", "two orders", 200).failures.at(0).violation;
        VERIFY_HAS(violation.message, "deadlock");
        VERIFY_HAS(violation.message, "that thread 1 holds");
        VERIFY_HAS(violation.message, "that thread 2 holds");
    }

    void aCrashIsInTheCallThatRanLast()
    {
        Case input{.start = {}, .steps = {}, .scheduled = true, .schedule = {}};
        for (unsigned key = 0; key <= 9; ++key) {
            const std::uint8_t thread = key < 4 ? 0 : key < 9 ? 1 : 2;
            input.steps.push_back(
                {StepId{key + 1}, key < 9 ? "insert" : "find", {{"key", Value::integer(key)}}, thread});
        }
        const Trace trace = Campaign({examplePlugin("cuckoo")}, {}).replay("cuckoo", input);
        QCOMPARE(trace.violation.value().step, 10U);
        QVERIFY(trace.frames.at(5).ended > 0);
        QVERIFY(trace.frames.at(10).began > 0 && trace.frames.at(10).ended == 0);
        VERIFY_HAS(raceText(trace.interleaving), "bucket_container.hh:181");
    }

    void aLivelockIsCalledOne()
    {
        const TestReport test =
            runTest(testPlugin("primitives"), "waits for the other to leave", {.threads = 2, .shrinkTime = Seconds(1)});
        VERIFY_HAS(test.failures.at(0).violation.message, "livelock");
    }

    void codeThatIsNotInstrumentedIsReported()
    {
        const TestReport blocking = onTwoThreads("primitives", "lock from elsewhere", 12);
        QCOMPARE(blocking.status, Status::Passed);
        QVERIFY(has(blocking.warnings, "ran freely"));
        QVERIFY(has(onTwoThreads("primitives", "nothing shared", 12).warnings, "nothing to schedule"));
    }

    void aRaceReplaysFromItsFileAndItsTwinPasses_data() { addRows({"aba", "deque", "lazy", "wake-up"}); }

    void aRaceReplaysFromItsFileAndItsTwinPasses()
    {
        QFETCH(QString, name);
        const Folder folder;
        const Failure failure =
            runTest(testPlugin("races"), name, {.runs = 5000, .threads = 2, .savedDirectory = folder.path()})
                .failures.at(0);
        const Case saved = std::get<Replay>(readDocument(failure.savedAs)).input;
        QCOMPARE(saved.schedule.size(), failure.shrunk.input.schedule.size());
        const Campaign campaign({testPlugin("races")}, {});
        for (int replay = 0; replay < 5; ++replay)
            QVERIFY(campaign.replay(name.toStdString(), saved).violation);
        QVERIFY(campaign.replay(name.toStdString() + "-fixed", saved).passed());
        QCOMPARE(onTwoThreads("races", name + "-fixed", 40).status, Status::Passed);
    }

    void aScheduleWhosePointsHaveMovedIsSearchedBeforeItIsCalledFixed()
    {
        const Folder folder;
        folder.write("moved.json", R"({"format": "whittle-replay", "version": 2, "test": "plain", "scheduled": true,
            "schedule": [{"step": 1, "point": 900, "thread": 2}],
            "steps": [{"command": "increment", "thread": 1}, {"command": "increment", "thread": 2}]})");
        const TestReport test = runTest(testPlugin("primitives"), "plain", {.savedDirectory = folder.path()});
        QCOMPARE(test.saved.at(0).state, SavedOutcome::State::StillFailing);
    }
};

QTEST_GUILESS_MAIN(SchedulingTest)
#include "scheduling_test.moc"
