// Scratch folders, fixtures and slow SUTs, in real workers.
#include "cli/shell.hpp"
#include "support/engine.hpp"

#include <csignal>

using namespace whittle::testing;

namespace {

const std::string run = R"(TMPDIR="$PWD/temporary" whittle run "$PLUGINS/surroundings.so" --no-saved --seed 1 )";

} // namespace

class SurroundingsTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

    QStringList logged(const QString& start) const
    {
        return QString::fromStdString(shell->read("log")).split('\n').filter(QRegularExpression('^' + start));
    }

    bool nothingIsLeft() const
    {
        const auto isGone = [](const QString& line) { return kill(line.section(' ', 2).toInt(), 0) != 0; };
        return std::filesystem::is_empty(*shell / "temporary") && std::ranges::all_of(logged("start"), isGone);
    }

private slots:
    void init()
    {
        shell.emplace();
        std::filesystem::create_directory(*shell / "temporary");
    }

    void eachJobMakesItsFixtureOnceAndEndsIt()
    {
        RUN(0, run + "--test passes --jobs 2 --time 1");
        QCOMPARE(logged("start 1 ").size(), 1);
        QCOMPARE(logged("start 2 ").size(), 1);
        QCOMPARE(logged("start").size(), 2);
        QCOMPARE(logged("end").size(), 2);
        QVERIFY(nothingIsLeft());
    }

    void aFailureIsFoundAndShrunkWithFewStarts()
    {
        RUN(1, run + "--test fails --shrink-time 3");
        VERIFY_HAS(last.output, "Shrunk, 3 steps");
        QVERIFY2(logged("start").size() <= 3, shell->read("log").c_str());
        QCOMPARE(logged("end").size(), logged("start").size());
        QVERIFY(nothingIsLeft());
    }

    void aServerThatAFailureKilledIsStartedAgain()
    {
        RUN(1, run + "--test 'stops its server' --shrink-time 1 --report report.json");
        const whittle::engine::TestReport test = shell->report("report.json").tests.at(0);
        QCOMPARE(test.failures.size(), 1U);
        QCOMPARE(formOf(test.failures[0].shrunk), "add() add() add()");
        QVERIFY(!test.failures[0].recurrence.flaky() && !test.failures[0].recurrence.spoilsProcess);
        QVERIFY(nothingIsLeft());
    }

    void aFixtureHasItsOwnTime()
    {
        RUN(0, run + "--test 'slow fixture' --step-timeout 0.2 --runs 5");
        QCOMPARE(logged("end").size(), 1);
        RUN(2, run + "--test 'fixture that hangs'");
        VERIFY_HAS(last.output, "A fixture failed: did not finish within 0.3");
        RUN(2, run + "--test 'fixture that throws'");
        VERIFY_HAS(last.output, "A fixture failed: threw std::runtime_error: no port is free");
    }

    void aFixtureThatFailsAsItEndsIsAnError()
    {
        for (const auto& [test, text] : {std::pair("aborts", "crashed with SIGABRT"),
                                         {"fails", "mode_ != Mode::Fails is false"},
                                         {"hangs", "did not finish within 0.3"}}) {
            RUN(2, run + "--runs 5 --test 'ending " + test + "'");
            VERIFY_HAS(last.output, std::string("A fixture failed: ") + text);
        }
    }

    void twoHundredCrashesHangsAndKillsLeaveNothing()
    {
        for (const char* test : {"crashes", "is killed", "hangs"})
            shell->write(std::string(test) + ".json", R"({"format": "whittle-replay", "version": 1, "test": ")" +
                                                          std::string(test) + R"(", "steps": [{"command": "add"}]})");
        RUN(0, R"sh(export TMPDIR="$PWD/temporary"
            replay=(whittle replay --plugin "$PLUGINS/surroundings.so")
            for i in {1..50}; do
                "${replay[@]}" crashes.json; "${replay[@]}" 'is killed.json'; "${replay[@]}" hangs.json --step-timeout 0.1
                touch log; before=$(grep -c hanging log)
                "${replay[@]}" hangs.json &
                until (($(grep -c hanging log) > before)); do sleep 0.01; done
                kill -KILL $!
            done >/dev/null 2>&1)sh");
        QVERIFY(logged("start").size() >= 150);
        QTRY_VERIFY_WITH_TIMEOUT(nothingIsLeft(), 60'000);
    }

    void theFolderOfAFailingCaseIsKeptOnRequest()
    {
        RUN(1, run + "--test crashes --shrink-time 1 --keep-scratch 'kept here'");
        VERIFY_HAS(last.output, "Scratch folder of \"crashes\": " + (*shell / "kept here/scratch-").string());
        RUN(0, "cat 'kept here'/*/inner/file && chmod -R u+w 'kept here'");
        QCOMPARE(last.output, "content");
        QVERIFY(nothingIsLeft());
    }

    void theContractsBagPassesOnOneThreadAndOnTwo()
    {
        RUN(0, R"(whittle run "$PLUGINS/bag.so" --runs 200 && whittle run "$PLUGINS/bag.so" --runs 200 --threads 2)");
    }

    void moreJobsShrinkASlowSutToTheSameCase()
    {
        for (const char* seed : {"1", "2", "3"}) {
            const std::string search = R"(whittle run "$PLUGINS/slow-steps.so" --no-saved --seed )" + std::string(seed);
            RUN(1, search + " --report one.json --shrink-time 3");
            RUN(1, "STEP_MILLISECONDS=1 " + search + " --report four.json --jobs 4 --shrink-time 12");
            const whittle::engine::Failure one = shell->report("one.json").tests.at(0).failures.at(0);
            const whittle::engine::Failure four = shell->report("four.json").tests.at(0).failures.at(0);
            QCOMPARE(formOf(four.shrunk), formOf(one.shrunk));
            QCOMPARE(four.shrinking.stepsToFirstMinimum, one.shrinking.stepsToFirstMinimum);
        }
    }

    void aLongSearchInAPipePrintsALineNowAndThen()
    {
        RUN(0, "whittle run" + fixedStack + "--time 11");
        QCOMPARE(std::ranges::count(last.errors, '\n'), 1);
        VERIFY_HAS(last.errors, "stack: searching, ");
    }
};

QTEST_GUILESS_MAIN(SurroundingsTest)
#include "surroundings_test.moc"
