// What a SUT prints is shown, and never decides a diagnosis.
#include "export/export.hpp"
#include "export/terminal.hpp"
#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

Violation violationOf(const char* test)
{
    const Case input{.start = {}, .steps = {{StepId{1}, "go", {}}}, .scheduled = false, .schedule = {}};
    return Campaign({testPlugin("artisan")}, {}).replay(test, input).violation.value_or(Violation());
}

} // namespace

class PrintedTextTest : public QObject {
    Q_OBJECT

private slots:
    void aLogLineDoesNotHideAnAssertion()
    {
        for (int seed = 1; seed <= 20; ++seed) {
            const TestReport test =
                runTest(testPlugin("artisan"), "chatty",
                        {.seed = std::to_string(seed), .maxCommands = 10, .shrinkTime = Seconds{3}});
            QCOMPARE(test.failures.size(), 1U);
            QCOMPARE(formOf(test.failures[0].shrunk), "grow() grow() grow()");
            VERIFY_HAS(test.failures[0].violation.message, "assertion `size < 3'");
            QVERIFY(test.failures[0].violation.place.file.ends_with("chatty.cpp"));
        }
    }

    void anImitatedReportIsIgnored()
    {
        const Violation aborted = violationOf("aborts");
        QCOMPARE(aborted.message, "crashed with SIGABRT (Aborted)");
        QVERIFY(aborted.place.file.ends_with("chatty.cpp"));
        QCOMPARE(violationOf("exits").cause, "exit(3)");
        VERIFY_HAS(violationOf("asserts unheard").message, "assertion `getpid() == 0'");
    }

    void aPluginNamedLikeARuntimeHasSourceLines()
    {
        QVERIFY(std::ranges::any_of(violationOf("aborts").stack,
                                    [](const StackFrame& frame) { return frame.place.file.ends_with("chatty.cpp"); }));
    }

    void whatASutPrintsWhileItIsMadeIsShown()
    {
        const Subject subject{testPlugin("artisan")};
        const TestReport test = runTest(subject.plugin, "loud start");
        VERIFY_HAS(testText(subject, test, Colour::Off), "| no application object");
        VERIFY_HAS(exportFailure(ExportForm::Markdown, subject, test, test.failures.at(0), {}),
                   "| no application object");
    }

    void aHangAndUnfinishedShrinkingSayWhatToRun()
    {
        const Subject subject{testPlugin("artisan")};
        TestReport test = runTest(subject.plugin, "hangs", {.maxCommands = 1, .stepTimeout = Seconds{0.2}});
        Failure& failure = test.failures.at(0);
        failure.shrinking.finished = true;
        VERIFY_HAS(testText(subject, test, Colour::Off), "--step-timeout");
        QVERIFY(!has(testText(subject, test, Colour::Off), "whittle shrink"));
        failure.shrinking.finished = false;
        failure.savedAs = "saved.json";
        VERIFY_HAS(testText(subject, test, Colour::Off), "whittle shrink saved.json --plugin ");
    }
};

QTEST_APPLESS_MAIN(PrintedTextTest)
#include "printed_text_test.moc"
