// Tests inside a team's own test program, and the assertions of its framework.
#include "cli/shell.hpp"
#include "support/engine.hpp"

using namespace whittle::testing;

namespace {

const std::string program = R"( "$PLUGINS/in_program" )";

qsizetype occurrences(const std::string& text, const char* part)
{
    return QString::fromStdString(text).count(part);
}

} // namespace

class ProgramsTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

    /// Returns a line for each test of the report: its name, and its shrunk failure if it has one.
    QStringList outcomes() const
    {
        QStringList lines;
        for (const whittle::engine::TestReport& test : shell->report("report.json").tests) {
            lines << QString::fromStdString(test.test.name + test.error);
            for (const whittle::engine::Failure& failure : test.failures)
                lines.last() +=
                    ": " + formOf(failure.shrunk) + ": " + QString::fromStdString(failure.violation.message);
        }
        return lines;
    }

private slots:
    void init() { shell.emplace(); }

    void aProgramRunByItselfSurvivesACrashAndSavesIt()
    {
        RUN(1, "PATH=/usr/bin" + program);
        for (const char* part :
             {"Shrunk, 4 steps", "assertion `size < 4' failed", "Ring::put() at ", "  Explore: whittle-explorer /",
              "[  FAILED  ] Ring.AgreesWithItsModel", "[       OK ] Ring.RunsAfterACrash"})
            VERIFY_HAS(last.output, part);
        RUN(1, program);
        VERIFY_HAS(last.output, ": still failing");
        RUN(1, "whittle replay .whittle/*.json");
        VERIFY_HAS(last.output, ">  4  put()");
    }

    void theCommandLineTakesAProgramAndRunsOnlyItsBlocks()
    {
        RUN(0, "whittle list --json" + program);
        QCOMPARE(QString::fromStdString(last.output).remove(QRegularExpression("\\s")),
                 R"(["ring","notes","asserts","echo","throws"])");
        RUN(1, "whittle run" + program + "--seed 1 --jobs 2 --shrink-time 3 --report report.json");
        QVERIFY2(!has(last.output + last.errors, "RunsAfterACrash"), last.output.c_str());
        const QStringList expected{"ring: put() put() put() put(): aborted (SIGABRT): assertion `size < 4' failed.",
                                   "notes: write(count=7): Expected: (count) != (7), actual: 7 vs 7",
                                   "asserts: holds(number=5): Expected: (number) < (5), actual: 5 vs 5 too large",
                                   "echo", "throws: holds(index=3): threw std::out_of_range: past the end"};
        QCOMPARE(outcomes(), expected);
        const whittle::engine::Report report = shell->report("report.json");
        QCOMPARE(report.tests.at(1).failures.at(0).violation.place.line, 36U);
        QVERIFY(report.tests.at(4).failures.at(0).violation.place.file.ends_with("more_blocks.cpp"));

        RUN(1, "whittle shrink report.json --test notes --shrink-time 1");
        RUN(0, "whittle export report.json --test ring --as cpp --output regression.cpp && compileWithEngine "
               "regression.cpp");
        RUN(1, "./a.out");
        VERIFY_HAS(last.output + last.errors, "size < 4");
    }

    void aDebuggerStopsInsideTheProgram()
    {
        RUN(1, "whittle run" + program + "--test notes --shrink-time 1 --report report.json");
        RUN(1, "whittle replay report.json --in-process");
        VERIFY_HAS(last.output, "write(count=7)");
        RUN(0, "gdb -batch -ex run -ex 'tbreak in_program.cpp:36' -ex continue -ex 'print count' "
               "--args whittle replay report.json --break-at 1");
        VERIFY_HAS(last.output, "$1 = 7");
    }

    void anInstallWithASpaceInItsPathStillRunsNoMain()
    {
        RUN(0, R"(mkdir 'my tools' && cp "$BUILD"/bin/whittle{,-worker,-preload.so} 'my tools' &&
                  'my tools/whittle' list "$PLUGINS/no_adapters")");
        VERIFY_HAS(last.output, "qtest");
        RUN(2, R"(rm 'my tools/whittle-preload.so' && PATH=/usr/bin 'my tools/whittle' list "$PLUGINS/no_adapters")");
        VERIFY_HAS(last.errors, "needs whittle-preload.so, which was not found");
    }

    void aProgramWithNoTestsIsRefusedWithoutBeingRun()
    {
        shell->write("other.cpp", "#include <cstdio>\nauto* file = std::fopen(\"ran\", \"w\");\nint main() {}\n");
        for (const char* flags : {"", "-no-pie", "-static"}) {
            RUN(2, "compile other.cpp -o other " + std::string(flags) + " && whittle run other");
            VERIFY_HAS(last.errors,
                       "other: is a program with no WHITTLE_TESTS block in its own files, so it was not run");
        }
        QVERIFY(!std::filesystem::exists(*shell / "ran"));
    }

    void catchAssertionsFailTheStep()
    {
        RUN(1, R"(whittle run "$PLUGINS/with_catch" --seed 1 --runs 50 --report report.json)");
        const QStringList expected{"check: holds(number=7): CHECK(number < 7) failed: 7 < 7",
                                   "require: holds(number=5): REQUIRE_FALSE(number >= 5) failed: 5 >= 5",
                                   R"(text: holds(number=0): CHECK(std::to_string(number) != "0") failed: "0" != "0")",
                                   "passes"};
        QCOMPARE(outcomes(), expected);
        RUN(2, R"("$PLUGINS/with_catch")");
        VERIFY_HAS(last.output, "holds(number=7)");
        VERIFY_HAS(last.output, "assertions: 3 | 1 passed | 2 failed");
        VERIFY_HAS(last.output, "said 2\n  two := 2");
    }

    void qtAssertionsFailTheStepAndEventsAreProcessed()
    {
        RUN(1, R"(whittle run "$PLUGINS/with_qtest" --seed 1 --runs 50 --shrink-time 2 --report report.json)");
        const QStringList expected{
            R"(compare: holds(number=7): QString::number(std::min(number, 6)): expected "7", got "6")",
            "verify: holds(number=5): number < 5 is false: small", "passes",
            "events: post() post() post(): does not hold"};
        QCOMPARE(outcomes(), expected);
        RUN(2, R"("$PLUGINS/with_qtest")");
        VERIFY_HAS(last.output, "holds(number=7)");
        QCOMPARE(occurrences(last.output, "FAIL!"), 2);
    }

    void anAssertionWithoutItsAdapterIsStillNoticed()
    {
        RUN(1, R"(whittle run "$PLUGINS/no_adapters" --seed 1 --shrink-time 5 --report report.json)");
        QVERIFY(!has(last.output, "main was run"));
        const QStringList expected{
            "gtest: holds(number=5): a GoogleTest assertion failed; include <whittle/gtest.hpp> to see which",
            "qtest: holds(number=5): a QtTest assertion failed; <whittle/qtest.hpp> makes QCOMPARE and QVERIFY say "
            "which"};
        QCOMPARE(outcomes(), expected);
    }
};

QTEST_GUILESS_MAIN(ProgramsTest)
#include "programs_test.moc"
