#include "cli/shell.hpp"
#include "core/display/fault_text.hpp"
#include "files/documents.hpp"
#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

TestReport withFaults(const QString& test, FaultGroups faults = FaultGroups::Allocation,
                      const char* plugin = "error-paths")
{
    return runTest(testPlugin(plugin), test, {.runs = 50, .shrinkTime = Seconds(2), .faults = faults});
}

std::string oneStep(const std::string& test, const std::string& fault)
{
    return R"({"format": "whittle-replay", "version": 2, "test": ")" + test +
           R"(", "steps": [{"command": "add", "fault": )" + fault + "}]}";
}

const std::string errorPaths = R"( "$PLUGINS/error-paths.so" )";
const std::string buildWithAsan =
    R"(compile -g -fsanitize=address -shared -fPIC -I "$SOURCE/engine/include" -o asan.so )"
    R"("$SOURCE/tests/systems/plugins/error_paths.cpp")";
const std::string ninthCall = R"({"kind": "allocation", "call": 9})";
const std::string endlessInterruption = R"({"kind": "interrupted", "persistent": true})";

} // namespace

class FaultsTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

private slots:
    void init() { shell.emplace(); }

    void whatKeepsItsPromisePasses()
    {
        for (const auto& [name, faults] : {std::pair("strong", FaultGroups::Allocation),
                                           {"before or after", FaultGroups::Allocation},
                                           {"only invariants", FaultGroups::Allocation},
                                           {"stdio", FaultGroups::Io},
                                           {"stream", FaultGroups::Io}}) {
            const TestReport test = withFaults(name, faults);
            QVERIFY2(test.status == Status::Passed, name);
            QVERIFY2(test.statistics.faultedCases >= 40, name);
        }
        QCOMPARE(withFaults("half done", FaultGroups::None).status, Status::Passed);
        QCOMPARE(withFaults("opted out").statistics.faultedCases, 0U);
        QCOMPARE(withFaults("fixed", FaultGroups::All, "log-store").status, Status::Passed);
    }

    void aBrokenPromiseShrinksToOneFaultAndNamesItsCall()
    {
        for (const char* name : {"half done", "neither", "first use"}) {
            const Failure failure = withFaults(name).failures.at(0);
            QCOMPARE(formOf(failure.shrunk), "add()");
            QVERIFY2(!failure.recurrence.flaky(), name);
            QVERIFY(!failure.shrunk.input.steps[0].fault.persistent);
            VERIFY_HAS(stepFaultText(failure.shrunk, 1), "fails: operator new at error_paths.cpp:");
        }
    }

    void aFaultThatIsNotNeededShrinksAway()
    {
        const Fault first{.kind = FaultKind::Allocation};
        Case input;
        for (const unsigned id : {1U, 2U, 3U})
            input.steps.push_back({.id = StepId{id}, .command = "add", .args = {}, .fault = id == 1 ? first : Fault()});
        const Report report = Campaign({testPlugin("error-paths")}, {}).shrink("needs no fault", input);
        const Trace& shrunk = report.tests.at(0).failures.at(0).shrunk;
        QCOMPARE(formOf(shrunk), "add() add()");
        QVERIFY(!hasFaults(shrunk.input));
    }

    void givingUpIsToldFromCrashing()
    {
        VERIFY_HAS(withFaults("gives up").failures.at(0).violation.message, "on purpose, with abort(), after malloc");
        const Failure crash = withFaults("crashes").failures.at(0);
        QCOMPARE(crash.violation.cause, "SIGSEGV");
        QCOMPARE(crash.shrunk.failedCalls.at(0).function, "calloc");
    }

    void ignoredErrorsOfFilesAreFound()
    {
        const auto failedCall = [](const char* test, const char* plugin) {
            return withFaults(test, FaultGroups::Io, plugin).failures.at(0).shrunk.failedCalls.at(0).function;
        };
        QCOMPARE(failedCall("stdio, unchecked close", "error-paths"), "fclose");
        QCOMPARE(failedCall("stream, unchecked", "error-paths"), "writev");
        QCOMPARE(failedCall("short write", "log-store"), "pwrite");
        QCOMPARE(failedCall("failed sync", "log-store"), "fdatasync");
    }

    void whatGotNoFaultIsNamed()
    {
        QVERIFY(has(withFaults("one phase").warnings, "No faults were injected into \"add\""));
        const TestReport printing = withFaults("standard output", FaultGroups::Io);
        QCOMPARE(printing.status, Status::Passed);
        QVERIFY(has(printing.warnings, "made no call"));
    }

    void theNumberOfJobsChangesNothing()
    {
        const auto counted = [](unsigned jobs) {
            return runTest(testPlugin("error-paths"), "strong", {.jobs = jobs, .faults = FaultGroups::Allocation})
                .statistics;
        };
        const RunStatistics one = counted(1);
        QCOMPARE(one.faultSites.size(), 2U);
        QVERIFY(std::ranges::is_permutation(counted(3).faultSites, one.faultSites));
    }

    void theRealBugsAreFound()
    {
        const Settings settings{.shrinkTime = Seconds(3), .faults = FaultGroups::Allocation};
        const Failure cuckoo = runTest(examplePlugin("cuckoo"), "cuckoo", settings).failures.at(0);
        QCOMPARE(cuckoo.shrunk.failedCalls.size(), 1U);
        QCOMPARE(formOf(runTest(examplePlugin("libxml2"), "libxml2").failures.at(0).shrunk), "copy()");
    }

    void filesAndExportsCarryTheFault()
    {
        RUN(1, "whittle run" + errorPaths + "--test 'half done' --faults allocation --seed 1 --report report.json");
        VERIFY_HAS(last.output, "[allocation 2 fails: operator new at error_paths.cpp:");
        VERIFY_HAS(shell->read("report.json"), "\"version\": 2");
        RUN(1, "whittle run" + errorPaths + "--test 'half done'");
        VERIFY_HAS(last.output, "still failing");
        RUN(0, "whittle export report.json --as cpp --output t.cpp && compileWithEngine t.cpp");
        RUN(1, "WHITTLE_WORKER=$BUILD/bin/whittle-worker ./a.out");
    }

    void aSavedFaultIsTriedAtEveryCallBeforeItIsCalledFixed()
    {
        shell->write("saved/moved.json", oneStep("half done", ninthCall));
        RUN(1, "whittle run" + errorPaths + "--test 'half done' --saved saved");
        VERIFY_HAS(last.output, "still failing");
    }

    void aFaultThatCannotBeInjectedIsRefused()
    {
        shell->write("one.json", oneStep("one phase", ninthCall));
        RUN(2, "whittle replay one.json --plugin" + errorPaths);
        shell->write("bad.json", oneStep("strong", endlessInterruption));
        RUN(2, "whittle replay bad.json --plugin" + errorPaths);
        VERIFY_HAS(last.errors, "steps[0].fault");
        RUN(2, "whittle run" + errorPaths + "--test strong --faults io --threads 2");
    }

    void aLeakOnAnErrorPathIsFound()
    {
        RUN(0, buildWithAsan);
        RUN(0, "whittle run asan.so --test leaks --runs 3");
        RUN(1, "whittle run asan.so --test leaks --faults allocation --seed 1 --shrink-time 2");
        VERIFY_HAS(last.output, "memory leak");
        VERIFY_HAS(last.output, "allocation 2 fails");
    }
};

QTEST_GUILESS_MAIN(FaultsTest)
#include "faults_test.moc"
