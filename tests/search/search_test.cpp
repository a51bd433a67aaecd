#include "bench/machines/further.hpp"
#include "bench/machines/machines.hpp"
#include "core/error.hpp"
#include "core/random.hpp"
#include "process/exit_diagnosis.hpp"
#include "support/engine.hpp"
#include "support/statistics.hpp"
#include "worker/messages.hpp"

#include <cstring>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

TestReport runShape(const QString& test, Settings settings = {})
{
    return runTest(testPlugin("shapes"), test, std::move(settings));
}

Case caseOf(const QString& commands)
{
    Case input;
    for (const QString& command : commands.split(' ', Qt::SkipEmptyParts))
        input.steps.push_back({static_cast<StepId>(input.steps.size() + 1), command.toStdString(), {}});
    return input;
}

} // namespace

class SearchTest : public QObject {
    Q_OBJECT

private slots:
    void everySeedGivesTheOneShortestForm_data()
    {
        QTest::addColumn<QString>("plugin");
        QTest::addColumn<int>("runs");
        QTest::addColumn<int>("shortest");
        QTest::addColumn<QString>("form");
        const QString plugin = testPlugin("machines").c_str();
        for (const machines::Definition& machine : machines::definitions())
            QTest::newRow(machine.name.c_str()) << plugin << 200 << static_cast<int>(machine.shortest) << "";
        for (const machines::Further& machine : machines::further)
            QTest::newRow(std::string(machine.name).c_str())
                << plugin << 20'000 << static_cast<int>(machine.shortest) << "";
        QTest::newRow("stack") << examplePlugin("stack").c_str() << 100 << 4
                               << QString("push(text=\"AAAAA\") ").repeated(3) + "clear()";
        QTest::newRow("files") << examplePlugin("files").c_str() << 100 << 6 << "";
        const QString shapes = testPlugin("shapes").c_str();
        QTest::newRow("dial") << shapes << 100 << 1 << "start(level=90) raise()";
        QTest::newRow("count") << shapes << 100 << 20 << "";
    }
    void everySeedGivesTheOneShortestForm()
    {
        QFETCH(QString, plugin);
        QFETCH(int, runs);
        QFETCH(int, shortest);
        QFETCH(QString, form);
        for (int seed = 1; seed <= (sanitized ? 1 : 20); ++seed) {
            const Settings settings{.seed = std::to_string(seed),
                                    .runs = runs,
                                    .shrinkTime = Seconds{600},
                                    .isolation = Isolation::InProcess};
            const TestReport test = runTest(plugin.toStdString(), QTest::currentDataTag(), settings);
            QVERIFY2(test.failures.size() == 1, qPrintable("seed " + QString::number(seed)));
            const Trace& shrunk = test.failures[0].shrunk;
            form = form.isEmpty() ? formOf(shrunk) : form;
            QCOMPARE(formOf(shrunk), form);
            QCOMPARE(std::ssize(shrunk.input.steps), shortest);
            QVERIFY(test.failures[0].shrinking.finished);
        }
    }

    void jobsChangeNeitherTheFailureNorTheCoverage()
    {
        for (const char* seed : {"1", "2", "any text"}) {
            const auto run = [&](unsigned jobs) {
                return runTest(testPlugin("machines"), "drain",
                               {.seed = seed, .runs = 100'000, .jobs = jobs, .shrinkTime = Seconds{0}});
            };
            const TestReport one = run(1);
            const TestReport three = run(3);
            QCOMPARE(three.failures.at(0).run, one.failures.at(0).run);
            QVERIFY(three.failures[0].original == one.failures[0].original);
            QVERIFY(untimed(three.statistics) == untimed(one.statistics));
        }
    }

    void anyRunCanBeRebuilt()
    {
        const Campaign campaign({testPlugin("machines")}, {.seed = "5", .shrinkTime = Seconds{0}});
        const TestReport test = campaign.run({"probe"}).tests.at(0);
        const Failure& failure = test.failures.at(0);
        QVERIFY(campaign.traceRun("probe", test.parameters, failure.run) == failure.original);
        std::uint64_t steps = 0;
        campaign.visitRuns("probe", test.parameters, failure.run, [&](const RunSummary& run) {
            steps += run.statistics.steps;
            return true;
        });
        QCOMPARE(steps, test.statistics.steps);
    }

    void lengthsKeepTheirBoundsAndFavourTheLongest()
    {
        const RunStatistics statistics =
            runShape("sound", {.runs = 1000, .minCommands = 7, .maxCommands = 30}).statistics;
        QCOMPARE(statistics.lengths.begin()->first, 7U);
        QCOMPARE(statistics.lengths.rbegin()->first, 30U);
        QVERIFY(statistics.lengths.at(30) > 450 && statistics.lengths.at(30) < 600);
        // Leaving `add` out of a run must not leave it with nothing to do.
        QCOMPARE(statistics.endedEarly, 0U);
        QCOMPARE(statistics.commands[0].run + statistics.commands[1].run, statistics.steps);
    }

    void aWeightOfZeroLeavesACommandOut()
    {
        const TestReport test = runShape("sound", {.weights = {{"sound", {{"take", 0}}}}});
        QCOMPARE(test.statistics.commands[1].run + test.statistics.commands[1].blocked, 0U);
    }

    void keepGoingShrinksEachFailureByItself()
    {
        for (int seed = 1; seed <= 3; ++seed) {
            const TestReport test = runShape(
                "two bugs", {.seed = std::to_string(seed), .keepGoing = true, .isolation = Isolation::InProcess});
            QCOMPARE(test.statistics.runs, 200U);
            QStringList forms;
            for (const Failure& failure : test.failures) {
                QVERIFY(sameFailure(failure.violation, failure.original.violation.value()));
                forms << formOf(failure.shrunk);
            }
            forms.sort();
            QCOMPARE(forms,
                     QStringList({"add(amount=50, tag=0) add(amount=100, tag=0)", "mark() mark() mark() mark()"}));
        }
    }

    void theReportSaysWhichArgumentsMatter()
    {
        const Failure failure = runShape("two bugs", {.weights = {{"two bugs", {{"mark", 0}}}}}).failures.at(0);
        const std::vector<ArgumentRole> roles{
            {1, "amount", true}, {1, "tag", false}, {2, "amount", true}, {2, "tag", false}};
        QVERIFY(failure.roles == roles);
    }

    void aLongHandWrittenCaseShrinksAndKeepsItsIds()
    {
        const Case input = caseOf("mark left mark " + QString("left right ").repeated(25) + "right mark left");
        QCOMPARE(input.steps.size(), 56U);
        const Failure failure = Campaign({testPlugin("shapes")}, {}).shrink("walk", input).tests.at(0).failures.at(0);
        QCOMPARE(formOf(failure.shrunk), "mark() mark() mark()");
        QCOMPARE(failure.shrunk.input.steps[2].id, StepId{55});
    }

    void theStepsAfterTheFailingOneNeverRun()
    {
        Case input = caseOf("add add " + QString("mark ").repeated(48));
        input.steps[0].args = {{"amount", Value::integer(50)}};
        input.steps[1].args = {{"amount", Value::integer(100)}};
        const TestReport test = Campaign({testPlugin("shapes")}, {}).shrink("two bugs", input).tests.at(0);
        // Any candidate that reached the marks would have met the second bug.
        QCOMPARE(test.failures.size(), 1U);
        QCOMPARE(test.failures[0].shrinking.history.front().length, 2U);
    }

    void unusedResultsGoAndAReferenceKeepsItsMaker()
    {
        Case input = caseOf("make make make use");
        input.steps[2].args = {{"weak", Value::boolean(true)}};
        input.steps[3].args = {{"handle", Value::ref(StepId{3})}};
        const Case shrunk =
            Campaign({testPlugin("shapes")}, {}).shrink("third", input).tests.at(0).failures.at(0).shrunk.input;
        QVERIFY(shrunk.steps == std::vector(input.steps.begin() + 2, input.steps.end()));
    }

    void aDamagedJournalOrMessageNeverCrashesTheReader()
    {
        const TestInfo test = Campaign({testPlugin("shapes")}, {}).list().at(3);
        const JournalMemory memory;
        Journal& journal = *memory;
        auto* const bytes = reinterpret_cast<unsigned char*>(&journal);
        const std::array<std::pair<void*, std::size_t>, 4> parts{{{bytes, 64},
                                                                  {bytes, offsetof(Journal, ticks)},
                                                                  {journal.steps.data(), 160},
                                                                  {journal.choices.data(), 1280}}};
        Random random(1);
        for (int round = 0; round < 2000; ++round) {
            std::memset(bytes, 0, offsetof(Journal, ticks));
            for (std::uint32_t id = 1; id <= 10; ++id) {
                journal.beginStep(StepId{id}, id % 2, 0);
                for (const auto kind :
                     {Choice::Kind::Open, Choice::Kind::Integer, Choice::Kind::Real, Choice::Kind::Close})
                    journal.add({.kind = kind});
            }
            for (std::uint64_t damage = 1 + random.below(8); damage > 0; --damage) {
                const auto [begin, size] = parts.at(random.below(parts.size()));
                static_cast<unsigned char*>(begin)[random.below(size)] = static_cast<unsigned char>(random.next());
            }
            // Millions of empty choices are well formed, and only slow the test.
            journal.choiceCount = round % 500 == 0 ? journal.choiceCount : journal.choiceCount % 4096;
            Execution execution{readTape(journal, test), locateViolation(journal, test), {}, 0};
            diagnoseExit(*execution.violation, journal, {});
            for (const TapeStep& step : execution.tape.steps)
                QVERIFY(step.command < test.commands.size() &&
                        (step.choices.empty() || nodeEnd(step.choices, 0) <= step.choices.size()));

            std::string message = encode(Reply(execution));
            QVERIFY(std::get<Execution>(decodeReply(message)).tape == execution.tape);
            message[random.below(message.size())] = static_cast<char>(random.next());
            message.resize(random.below(message.size()));
            try {
                decodeReply(message);
            } catch (const Error&) {
                continue;
            }
        }
    }
};

QTEST_APPLESS_MAIN(SearchTest)
#include "search_test.moc"
