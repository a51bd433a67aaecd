// `whittle run --slurm` against mock_slurm.sh. slurm_test.sh runs it against a real cluster.
#include "cli/shell.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

/// Puts the mock on the PATH, and defines the words that the tests use.
const std::string withMock = R"sh(unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}"
    export MOCK=$PWD/mock PATH=$PWD/mock:$PATH
    mkdir -p mock/tasks
    for tool in sbatch squeue scancel scontrol; do ln -sf "$SOURCE/tests/cli/mock_slurm.sh" mock/$tool; done
    call=(whittle run "$PLUGINS/mixed.so" --test passes --runs 20 --jobs 1 --report "$PWD/report.json")
    plan() { echo "$2" >"$MOCK/plan.$1"; }
    eventually() { for _ in {1..3000}; do "$@" && return; sleep 0.02; done; exit 99; }
    polled() { [[ -e $MOCK/polls ]] && (($(wc -l <"$MOCK/polls") >= $1)); }
    noJobLeft() { ! grep -qvE '^(COMPLETED|FAILED|CANCELLED)' "$MOCK"/tasks/*; }
    )sh";

} // namespace

class JobArrayTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

    /// Returns the --array of each call of sbatch.
    std::string submitted() const { return shell->run("paste -s -d ' ' mock/submitted").output; }
    bool noJobLeft() const { return shell->run(withMock + "noJobLeft").status == 0; }

private slots:
    void init() { shell.emplace(); }

    void liveShardsAreSeenAndCancelled_data()
    {
        QTest::addColumn<QString>("start");
        QTest::newRow("filters") << R"(SQUEUE_PARTITION=other SQUEUE_STATES=CD SCANCEL_STATE=PENDING "${call[@]}")";
        QTest::newRow("cluster option") << R"(SLURM_CLUSTERS=other "${call[@]}" --sbatch=--clusters=far)";
        QTest::newRow("cluster variable") << R"(SLURM_CLUSTERS=near,far "${call[@]}")";
        QTest::newRow("sbatch variables") << R"(SBATCH_CLUSTERS=far SBATCH_WAIT=1 "${call[@]}")";
    }

    void liveShardsAreSeenAndCancelled()
    {
        QFETCH(QString, start);
        RUN(130, withMock + R"(plan 1 'states=([1]="RUNNING None" [2]="SUSPENDED None")'; )" + start.toStdString() +
                     " --slurm 2 & eventually polled 4; kill -TERM $!; wait $!");
        QCOMPARE(submitted(), "1-2\n");
        QVERIFY(noJobLeft());
    }

    void everyShardRuns_data()
    {
        QTest::addColumn<QString>("start");
        QTest::newRow("far cluster") << R"("${call[@]}" --sbatch=--clusters=far)";
        QTest::newRow("percent") << R"(mkdir '%a %3j %% 5%'; cd '%a %3j %% 5%'; "${call[@]}")";
        QTest::newRow("backslash") << R"(mkdir 'a\b'; cd 'a\b'; "${call[@]}")";
        QTest::newRow("other directory") << R"("${call[@]}" --sbatch=--chdir=/)";
        QTest::newRow("streams") << R"(SBATCH_INPUT=/nowhere/in SBATCH_ERROR=/nowhere/errors "${call[@]}")";
        QTest::newRow("banner") << R"(plan 1 'echo 300 hours are left'; "${call[@]}" --sbatch=-Mfar)";
    }

    void everyShardRuns()
    {
        QFETCH(QString, start);
        RUN(0, withMock + start.toStdString() + " --slurm 2");
        QCOMPARE(submitted(), "1-2\n");
        VERIFY_HAS(last.output, "20 runs");
    }

    void aRefusedResubmissionUsesOneAttempt()
    {
        RUN(0, withMock + R"(plan 1 'states[2]="FAILED None"'; plan 2 'refuse QOSMaxSubmitJobPerUserLimit'
            "${call[@]}" --slurm 2)");
        VERIFY_HAS(last.errors, "QOSMaxSubmitJobPerUserLimit");
        QCOMPARE(submitted(), "1-2 2 2\n");
        VERIFY_HAS(last.output, "20 runs");
    }

    void aShardThatIsGivenUpIsNoPassAndLeavesNoJob()
    {
        // The second submission reaches another cluster than the first, and sbatch does not report it.
        RUN(2, withMock + R"(plan 1 'states[2]="FAILED None"'; plan 3 'refuse full'
            plan 2 'cluster=near; states[2]="PENDING None"; answer="refuse timeout"'
            mkdir '%a'; cd '%a'; "${call[@]}" --slurm 2 --sbatch=--clusters=near,far)");
        QVERIFY(noJobLeft());
        QCOMPARE(submitted(), "1-2 2 2\n");
        QVERIFY(shell->report("report.json").tests.at(0).status != Status::Passed);
        RUN(0, "grep passes %a/whittle-slurm-*/1.log");
    }

    void aJobThatSbatchDidNotReportIsCancelled()
    {
        RUN(2, withMock + R"(plan 1 'states[1]="PENDING None"; answer="refuse Socket\ timed\ out"'
            "${call[@]}" --slurm 1 --sbatch=-Mnear,far)");
        VERIFY_HAS(last.errors, "Socket timed out");
        QVERIFY(noJobLeft());
    }

    void theReasonForWaitingIsShownOnceAndAFailedCancelIsRepeated()
    {
        RUN(130, withMock + R"(touch mock/scancel-fails
            plan 1 'states=([1]="PENDING PartitionTimeLimit" [2]="PENDING PartitionTimeLimit")'
            "${call[@]}" --slurm 2 2>errors & eventually polled 2; kill -TERM $!
            eventually polled 4; rm mock/scancel-fails; wait $!)");
        RUN(0, "[[ $(grep -c PartitionTimeLimit errors) == 1 ]]");
        QVERIFY(noJobLeft());
    }

    void aJobIsCancelledIfWhittleIsKilledWhileSubmittingIt()
    {
        RUN(0, withMock + R"(plan 1 'states[1]="RUNNING None"; kill -KILL $PPID; sleep 0.2'
            SCANCEL_PARTITION=other "${call[@]}" --slurm 1 --sbatch=--clusters=far
            eventually grep -qs CANCELLED mock/tasks/far.1.1)");
    }

    void theArrayLimitIsNamedOnlyIfItIsExceeded()
    {
        RUN(2, withMock + R"("${call[@]}" --slurm 10)");
        VERIFY_HAS(last.errors, "MaxArraySize is 10, which allows at most 9 shards");
        RUN(2, withMock + R"(MOCK_SCHEDULER=defer,max_array_tasks=4 "${call[@]}" --slurm 10)");
        VERIFY_HAS(last.errors, "max_array_tasks is 4");
        RUN(2, withMock + R"(plan 3 'refuse full'; "${call[@]}" --slurm 9)");
        QVERIFY(!has(last.errors, "MaxArraySize"));
        RUN(1, "compgen -G 'whittle-slurm-*'");
    }

    void anOptionThatHidesTheJobIsRefused()
    {
        RUN(2, withMock + R"("${call[@]}" --slurm 2 --sbatch=--wait)");
        VERIFY_HAS(last.errors, "--sbatch=--wait cannot be used");
        QCOMPARE(submitted(), "");
    }
};

QTEST_GUILESS_MAIN(JobArrayTest)
#include "job_array_test.moc"
