// No signal, neighbour or disk makes the command line lose a failure or leave a process.
#include "cli/shell.hpp"
#include "files/saved_failures.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

/// Ends once a worker and a child of it are held in a step. As from a terminal, Whittle has a process group of its own.
const std::string startHeld = "touch hold; set -m; whittle run" + mixed +
                              R"(--test passes --test waits --runs 50 --step-timeout 800 --report report.json &
    until [[ -s running ]]; do kill -0 $! || exit 99; sleep 0.02; done
    )";

/// Fails unless those two end. A zombie has ended, whenever it is collected.
const std::string bothEnd = R"(for process in $(<running); do
        for _ in {1..3000}; do grep -qs '^State:.[^Z]' /proc/$process/status || continue 2; sleep 0.02; done
        exit 1
    done)";

} // namespace

class SurvivalTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

private slots:
    void init() { shell.emplace(); }

    void aSavedFailureReplaysFirstAndIsKeptOnceFixed()
    {
        RUN(1, "whittle run" + stack + "--seed 1");
        RUN(1, "whittle run" + stack + "--max-commands 1 --runs 1");
        VERIFY_HAS(last.output, "still failing");
        RUN(0, "whittle run" + fixedStack + "--runs 10");
        VERIFY_HAS(last.output, ".json: fixed");
        QCOMPARE(listSaved(*shell / ".whittle").size(), 1U);
        RUN(1, "mkdir elsewhere; cd elsewhere; whittle replay ../.whittle/*.json");
        VERIFY_HAS(last.errors, "Loading the plugin");
        RUN(0, "whittle replay .whittle/*.json --plugin" + fixedStack);
        VERIFY_HAS(last.output, "is fixed");
    }

    void aRenamedCommandMakesItsFailureStaleAndTheRunGoesOn()
    {
        RUN(1, "whittle run" + stack + "--seed 1");
        RUN(0, R"(sed -i 's/"command": "clear"/"command": "wipe"/' .whittle/*.json; cp .whittle/*.json before)");
        RUN(0, "whittle run" + fixedStack + "--runs 10 --report report.json");
        VERIFY_HAS(last.output, ".json: stale: ");
        const TestReport test = shell->report("report.json").tests.at(0);
        VERIFY_HAS(test.saved.at(0).message, "tep 4");
        VERIFY_HAS(test.saved.at(0).message, "wipe");
        QCOMPARE(test.statistics.runs, 10U);
        RUN(0, "cmp before .whittle/*.json");
    }

    void aDamagedSavedFailureIsNamedAndKept()
    {
        shell->write(".whittle/cut.json", "{\"format\": \"whittle-replay\",\n<<<<<<< HEAD");
        RUN(0, "whittle run" + fixedStack + "--runs 10");
        VERIFY_HAS(last.output, "cut.json: line 2, column 1");
        RUN(0, "grep HEAD .whittle/cut.json");
    }

    void aFolderThatCannotBeWrittenIsOnlyAWarning_data()
    {
        QTest::addColumn<QString>("before");
        QTest::newRow("a file in its place") << "touch .whittle;";
        QTest::newRow("read-only") << "mkdir -m 555 .whittle; ((EUID)) || set -- setpriv --bounding-set=-dac_override;";
    }

    void aFolderThatCannotBeWrittenIsOnlyAWarning()
    {
        QFETCH(QString, before);
        RUN(1, before.toStdString() + "\"$@\" whittle run" + stack + "--seed 1");
        VERIFY_HAS(last.output, "Warning:");
        VERIFY_HAS(last.output, "clear() -> 2");
        VERIFY_HAS(last.output, "--seed 1");
    }

    void aFullDiskIsOnlyAWarning()
    {
        const std::string onFullDisk = "mkdir -p disk; unshare --map-root-user --mount bash -c '"
                                       "mount -t tmpfs -o size=4k none disk && head -c 4096 /dev/zero >disk/all && ";
        if (shell->run(onFullDisk + "true'").status != 0)
            QSKIP("a small disk cannot be mounted here");
        RUN(1, onFullDisk + "whittle run" + stack + "--seed 1 --saved disk'");
        VERIFY_HAS(last.output, "No space left");
        VERIFY_HAS(last.output, "clear() -> 2");
    }

    void aReportThatCannotBeWrittenLosesNothingElse()
    {
        RUN(1, "whittle run" + stack + "--seed 1 --report /dev/full --junit junit.xml");
        VERIFY_HAS(last.output, "clear() -> 2");
        VERIFY_HAS(last.errors, "/dev/full: cannot write: No space left");
        VERIFY_HAS(shell->read("junit.xml"), "<failure");
        RUN(2, "whittle run" + fixedStack + "--runs 1 --report /dev/full");
        RUN(1, "whittle run" + stack + "--seed 1 --observations /dev/full");
        VERIFY_HAS(last.errors, "cannot write the observations");
    }

    void severalWhittlesShareAFolder()
    {
        RUN(0, "whittle run" + stack + "--seed 1 >1.txt & whittle run" + stack + "--seed 1 >2.txt & whittle run" +
                   mixed + "--seed 1 --test 'two bugs' >3.txt & wait; ! grep 'Warning:.*save' ?.txt");
        QVERIFY(listSaved(*shell / ".whittle").size() >= 2);
        for (const char* output : {"1.txt", "2.txt", "3.txt"})
            RUN(1, std::string("sed -n 's/^  Replay: //p' ") + output + " | bash");
    }

    void killedAt200RandomMomentsItLeavesOnlyWholeFiles()
    {
        RUN(1, "whittle run" + mixed + "--seed 1 --test 'two bugs' --saved earlier");
        // Each delay is a random share of a whole call, however long that takes on this machine.
        RUN(0, "RANDOM=1; call=(whittle run" + stack + R"(--shrink-time 0.01); start=${EPOCHREALTIME/[.,]}
            "${call[@]}" --no-saved >/dev/null; whole=$((${EPOCHREALTIME/[.,]} - start)); mkdir saved
            for seed in {1..200}; do
                cp -r earlier saved/$seed
                "${call[@]}" --seed $seed --saved saved/$seed >/dev/null &
                sleep "$((RANDOM * whole / 32768))e-6"; kill -KILL $!; wait $!
            done 2>/dev/null; true)");
        const std::vector<SavedFailure> earlier = listSaved(*shell / "earlier");
        std::size_t added = 0;
        for (const auto& folder : std::filesystem::directory_iterator(*shell / "saved")) {
            const std::vector<SavedFailure> now = listSaved(folder);
            for (const SavedFailure& saved : now)
                QVERIFY2(saved.replay.has_value(), saved.problem.c_str());
            for (const SavedFailure& saved : earlier)
                QCOMPARE(std::ranges::count(now, saved.replay, &SavedFailure::replay), 1);
            added += now.size() - earlier.size();
        }
        QVERIFY(added > 0);
    }

    void aSignalWritesTheReportSoFarAndLeavesNoProcess_data()
    {
        QTest::addColumn<QString>("send");
        QTest::newRow("Ctrl-C") << "kill -INT -- -$!";
        QTest::newRow("terminated") << "kill -TERM $!";
        QTest::newRow("hung up") << "kill -HUP -- -$!";
        QTest::newRow("every process terminated, as by a cluster")
            << "read -r worker child <running;"
               "read -r _ _ _ guard _ </proc/$worker/stat; kill -TERM $child $worker $guard; sleep 0.2; kill -TERM $!";
    }

    void aSignalWritesTheReportSoFarAndLeavesNoProcess()
    {
        QFETCH(QString, send);
        RUN(130, startHeld + send.toStdString() + "; wait $!");
        RUN(0, bothEnd);
        const Report report = shell->report("report.json");
        QCOMPARE(report.tests.at(0).status, Status::Passed);
        QCOMPARE(report.tests.at(1).status, Status::Stopped);
    }

    void aStopWhileThePluginLoadsIsNoPass()
    {
        RUN(130, "touch hold hold-loading; whittle run" + mixed + R"(--test passes --weight add=2 --step-timeout 800 &
            until [[ -s running ]]; do kill -0 $! || exit 99; sleep 0.02; done; kill -TERM $!; wait $!)");
        RUN(0, bothEnd);
    }

    void nothingOutlivesAKilledWhittle()
    {
        RUN(137, startHeld + "kill -KILL $!; wait $!");
        RUN(0, bothEnd);
    }
};

QTEST_GUILESS_MAIN(SurvivalTest)
#include "survival_test.moc"
