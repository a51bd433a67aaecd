#include "histories.hpp"
#include "support/engine.hpp"
#include "support/text.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

bool explains(const History& history, const std::vector<std::uint32_t>& order)
{
    QueueModel model(history);
    for (std::size_t i = 0; i < order.size(); ++i) {
        for (std::size_t later = i + 1; later < order.size(); ++later)
            if (history.calls[order[later] - 1].ended < history.calls[order[i] - 1].began)
                return false;
        if (!model.apply(order[i] - 1))
            return false;
    }
    return true;
}

/// Tries every interleaving, as a sequence of threads.
bool anyOrderExplains(const History& history, std::uint32_t threads, std::uint32_t length)
{
    std::vector<std::uint32_t> turns;
    for (std::uint32_t thread = 0; thread < threads; ++thread)
        turns.insert(turns.end(), length, thread);
    do {
        std::vector<std::uint32_t> taken(threads);
        std::vector<std::uint32_t> order;
        order.reserve(turns.size());
        for (const std::uint32_t thread : turns)
            order.push_back(thread * length + ++taken[thread]);
        if (explains(history, order))
            return true;
    } while (std::ranges::next_permutation(turns).found);
    return false;
}

TestReport race(const QString& test, Settings settings = {.threads = 2})
{
    return runTest(testPlugin("shapes"), test, std::move(settings));
}

} // namespace

class ThreadsTest : public QObject {
    Q_OBJECT

private slots:
    void theCheckAgreesWithBruteForce()
    {
        Random random(1);
        const int rounds = sanitized ? 300 : 6000;
        int refused = 0;
        for (int round = 0; round < rounds; ++round) {
            const auto [threads, length] =
                std::array<std::pair<unsigned, unsigned>, 4>{{{2, 2}, {2, 4}, {3, 2}, {4, 1}}}[random.below(4)];
            const History history = randomHistory(random, threads, length, 3);
            QueueModel model(history, random.oneIn(2) ? QueueModel::Equality::Present : QueueModel::Equality::Absent);
            const Linearization found = linearize(history.calls, model, 100'000);
            const bool possible = anyOrderExplains(history, threads, length);
            QCOMPARE(found.outcome,
                     possible ? Linearization::Outcome::Linearizable : Linearization::Outcome::NotLinearizable);
            QVERIFY(explains(history, found.order));
            QCOMPARE(found.order.size() == history.calls.size(), possible);
            QCOMPARE(found.stuck == 0, possible);
            refused += possible ? 0 : 1;
        }
        QVERIFY(refused > rounds / 10 && refused < rounds * 9 / 10);
    }

    void aCheckOutOfBudgetGivesNoVerdict()
    {
        Random random(1);
        const History history = randomHistory(random, 4, 5, UINT64_MAX);
        QueueModel model(history);
        QCOMPARE(linearize(history.calls, model, 10).outcome, Linearization::Outcome::OutOfBudget);
    }

    void preconditionsHoldInEveryInterleaving()
    {
        for (const unsigned threads : {2U, 3U, 4U}) {
            const TestReport test = race("sound", {.runs = 500, .threads = threads});
            QCOMPARE(test.status, Status::Passed);
            QVERIFY(test.statistics.commands[1].run > 500);
        }
    }

    void aWrittenCaseThatCouldBreakAPreconditionIsRefused()
    {
        const Case input{
            {}, {{StepId{1}, "add", {}, 0}, {StepId{2}, "take", {}, 1}, {StepId{3}, "take", {}, 2}}, false, {}};
        const Trace trace = Campaign({testPlugin("shapes")}, {}).replay("sound", input);
        QCOMPARE(trace.refusal.value().step, 3U);
    }

    void aMarkedRaceShrinksToOneSwitchAndExplainsItself()
    {
        const Failure failure = race("lost update").failures.at(0);
        QCOMPARE(formOf(failure.shrunk), "1:add() 2:add()");
        QCOMPARE(failure.shrunk.input.schedule.size(), 1U);
        QCOMPARE(failure.violation.kind, ViolationKind::NotLinearizable);
        const Linearization found = failure.shrunk.linearization.value();
        QCOMPARE(found.order.size(), 1U);
        QCOMPARE(failure.shrunk.frames.at(found.stuck).result, Value::integer(0));
        QCOMPARE(failure.shrunk.frames.at(found.order[0]).model, Value::integer(1));
        QVERIFY(found.possible == std::vector<std::string>{"1"});
    }

    void aFailureThatNeedsNoThreadsIsSequential()
    {
        for (int seed = 1; seed <= 5; ++seed) {
            const TestReport test = race(
                "no race", {.seed = std::to_string(seed), .maxCommands = 4, .threads = 2, .shrinkTime = Seconds{3}});
            QCOMPARE(test.failures.size(), 1U);
            QCOMPARE(formOf(test.failures[0].shrunk), "add() add() add()");
            QCOMPARE(test.failures[0].violation.kind, ViolationKind::Postcondition);
        }
    }

    void aCrashInABranchShrinksAndKeepsItsSchedule()
    {
        const Failure failure = race("crash together").failures.at(0);
        QCOMPARE(failure.violation.cause, "SIGABRT");
        QCOMPARE(formOf(failure.shrunk), "1:add() 2:add()");
        QCOMPARE(failure.shrunk.input.schedule.size(), 1U);
    }

    void aMarkInsideAnUnmarkedLockIsNoDeadlock()
    {
        QCOMPARE(race("half marked", {.runs = 40, .threads = 2}).status, Status::Passed);
    }

    void onePhaseCommandsAreNamed()
    {
        const TestReport test = race("count");
        QCOMPARE(test.status, Status::Error);
        QVERIFY(has(test.error, "\"inc\", \"reset\"") && has(test.error, ".exec"));
    }

    void eachExampleIsFoundAndItsTwinPasses_data()
    {
        QTest::addColumn<bool>("marked");
        QTest::newRow("counter") << false;
        for (const char* name : {"cache", "queue", "locks"})
            QTest::newRow(name) << true;
    }
    void eachExampleIsFoundAndItsTwinPasses()
    {
        if (sanitized)
            QSKIP("A sanitizer would report these bugs first.");
        QFETCH(bool, marked);
        const std::string name = QTest::currentDataTag();
        for (int seed = 1; seed <= (marked ? 20 : 2); ++seed) {
            // An unmarked race needs two cores at once, which a busy machine grants only now and then.
            const Campaign campaign({examplePlugin(name)},
                                    {.seed = std::to_string(seed), .runs = marked ? 300 : 100'000, .threads = 2});
            const TestReport test = campaign.run().tests.at(0);
            const Case input = test.failures.at(0).shrunk.input;
            QCOMPARE(branchCount(input), 2U);
            for (int replay = 0; marked && replay < 5; ++replay)
                QVERIFY(
                    sameFailure(campaign.replay(test.test.name, input).violation.value(), test.failures[0].violation));
        }
        QCOMPARE(Campaign({examplePlugin(name)}, {.runs = 200}).run().tests.at(0).status, Status::Passed);
        QCOMPARE(Campaign({examplePlugin(name + "-fixed")}, {.runs = 500, .threads = 3}).run().tests.at(0).status,
                 Status::Passed);
    }

    void serializedSqlitePasses()
    {
        if (sanitized)
            QSKIP("The library is not built with the sanitizer.");
        QCOMPARE(Campaign({examplePlugin("sqlite")}, {.runs = 30, .threads = 2}).run().tests.at(0).status,
                 Status::Passed);
    }
};

QTEST_APPLESS_MAIN(ThreadsTest)
#include "threads_test.moc"
