// A sanitizer's report reaches the failure whole, with the stack of the faulting code.
#include "core/limits.hpp"
#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

Trace replayUses(const char* test, std::uint32_t count)
{
    Case input;
    for (std::uint32_t id = 1; id <= count; ++id)
        input.steps.push_back({StepId{id}, "use", {}});
    return Campaign({testPlugin("with-asan")}, {}).replay(test, input);
}

Violation violationIn(const Trace& trace)
{
    return trace.violation.value_or(Violation());
}

} // namespace

class SanitizerReportsTest : public QObject {
    Q_OBJECT

private slots:
    void init()
    {
        for (const char* name : {"ASAN_OPTIONS", "UBSAN_OPTIONS"})
            qunsetenv(name);
    }

    void aLongReportKeepsItsFirstLinesAndAppearsOnce()
    {
        const Trace trace = replayUses("long report", 1);
        const std::string& output = trace.frames.at(1).output;
        const std::size_t headline = output.find("ERROR: AddressSanitizer: heap-buffer-overflow");
        QVERIFY(headline < 200);
        QVERIFY(output.find("SUMMARY") > limits::stepOutputBytes);
        QCOMPARE(output.rfind("SUMMARY"), output.find("SUMMARY"));
        QVERIFY(output.ends_with("chatter\n"));
    }

    void aReportNeedsNoStandardError()
    {
        const Trace trace = replayUses("unheard", 1);
        QCOMPARE(violationIn(trace).cause, "heap-buffer-overflow");
        VERIFY_HAS(trace.frames.at(1).output, "WRITE of size 3");
    }

    void theStackStartsAtTheFaultingCode()
    {
        const Violation overrun = violationIn(replayUses("unheard", 1));
        VERIFY_HAS(overrun.stack.at(0).function, "overrunAtDepth");
        const Violation overflow = violationIn(replayUses("overflow", 3));
        QCOMPARE(overflow.cause, "undefined behaviour");
        QCOMPARE(overflow.stack.at(0).place.line, overflow.place.line);
    }

    void aDataRaceEndsTheWorkerWithAStack()
    {
        const Settings settings{.runs = 30, .maxCommands = 4, .threads = 2};
        const Violation race = runTest(testPlugin("with-tsan"), "unguarded", settings).failures.at(0).violation;
        QCOMPARE(race.cause, "data race");
        QVERIFY(race.stack.at(0).place.file.ends_with("sanitized.cpp"));
    }

    void theUsersOptionsDoNotHideAReport()
    {
        qputenv("ASAN_OPTIONS", "abort_on_error=0:print_summary=0:handle_abort=1");
        QCOMPARE(violationIn(replayUses("overrun", 3)).cause, "heap-buffer-overflow");
    }

    void aSurvivedReportIsNotBlamedForALaterAbort()
    {
        qputenv("UBSAN_OPTIONS", "halt_on_error=0");
        const Violation violation = violationIn(replayUses("overflow, then abort", 3));
        QCOMPARE(violation.step, 3U);
        QCOMPARE(violation.cause, "SIGABRT");
    }
};

QTEST_APPLESS_MAIN(SanitizerReportsTest)
#include "sanitizer_reports_test.moc"
