#include "cli/shell.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::testing;

namespace {

/// It has references, a generated start, awkward names and values, and a failing invariant.
const std::string findAwkward =
    R"sh(whittle run "$PLUGINS/mixed.so" --test "$(whittle list "$PLUGINS/mixed.so" | head -1)" --seed 1 --report report.json)sh";

std::string findIn(const std::string& example)
{
    return "whittle run \"$EXAMPLES/" + example + ".so\" --seed 1 --no-saved --report report.json";
}

std::string codeBlock(const std::string& markdown, const std::string& language)
{
    const std::size_t start = markdown.find('\n', markdown.find("```" + language));
    return markdown.substr(start, markdown.find("\n```", start) - start);
}

} // namespace

class ExportTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

private slots:
    void init() { shell.emplace(); }

    void eachFormCompilesFailsTheSameWayAndPassesOnceFixed_data()
    {
        QTest::addColumn<QString>("build");
        QTest::newRow("standalone") << "whittle export report.json --as cpp --output t.cpp && compile t.cpp";
        QTest::newRow("plain") << "whittle export .whittle/*.json --as cpp --output t.cpp && compileWithEngine t.cpp";
        QTest::newRow("gtest") << "whittle export report.json --as gtest > t.cpp && compileWithEngine t.cpp -lgtest";
        QTest::newRow("qtest") << "whittle export report.json --as qtest --output t.cpp && $MOC t.cpp -o t.moc && "
                                  "compileWithEngine t.cpp $QT";
    }

    void eachFormCompilesFailsTheSameWayAndPassesOnceFixed()
    {
        QFETCH(QString, build);
        RUN(1, findAwkward);
        RUN(0, build.toStdString());
        RUN(1, "./a.out 2>&1");
        VERIFY_HAS(last.output, "short pages");
        RUN(0, "FIXED=1 ./a.out");
    }

    void anExportSaysWhatIsWrongWithTheTestsCode()
    {
        RUN(1, findAwkward);
        RUN(0, "whittle export report.json --as cpp");
        QVERIFY(!has(last.output, "Whittle left") && !has(last.output, "not standalone"));
        RUN(0, "sed 's/at({page})/at({pgae})/' report.json | whittle export - --as cpp");
        VERIFY_HAS(last.output, "Whittle left {pgae} as it is");
        RUN(0, "sed 's/pages.at({page}) = {text};//' report.json | whittle export - --as cpp");
        VERIFY_HAS(last.output, "not standalone, because the command \"=1+1\" has no .code");
    }

    void theStacksTestFailsOnTheBuggyTwinAndPassesOnTheFixed()
    {
        RUN(1, findIn("stack"));
        RUN(0, "whittle export report.json --as gtest > t.cpp && compileWithEngine t.cpp -lgtest");
        RUN(1, "./a.out" + stack);
        VERIFY_HAS(last.output, "clear() -> 2");
        RUN(0, "./a.out" + fixedStack);
    }

    void thePluginComesFromTheArgumentThenTheEnvironment()
    {
        RUN(1, findIn("files"));
        RUN(0, "whittle export report.json --as cpp | tee t.cpp && compileWithEngine t.cpp");
        VERIFY_HAS(last.output, "const auto file1 = script.step(\"open\");");
        RUN(1, "./a.out");
        RUN(0, R"(WHITTLE_PLUGIN="$EXAMPLES/files-fixed.so" ./a.out)");
        RUN(1, R"(WHITTLE_PLUGIN="$EXAMPLES/files-fixed.so" ./a.out "$EXAMPLES/files.so")");
        RUN(2, "./a.out missing.so");
    }

    void aCrashIsAFailureOfTheExportedTest()
    {
        RUN(1, R"(whittle run "$PLUGINS/mixed.so" --test 'two bugs' --weight down=0 --report report.json)");
        RUN(1, "whittle export report.json --as cpp > t.cpp && compileWithEngine t.cpp && ./a.out");
        VERIFY_HAS(last.output, "SIGSEGV");
    }

    void aConcurrentCaseKeepsItsBranches()
    {
        RUN(1, findIn("cache") + " --threads 2");
        RUN(0, "whittle export report.json --as cpp | tee t.cpp && compileWithEngine t.cpp");
        VERIFY_HAS(last.output, "script.branch(); // thread 2");
        RUN(1, "./a.out");
        RUN(0, R"(./a.out "$EXAMPLES/cache-fixed.so")");
        RUN(1, "whittle export report.json --as replay | whittle replay -");
        VERIFY_HAS(last.output, "Thread 2:");
    }

    void theRobinMapBugShowsWithNoWhittle()
    {
        RUN(1, findIn("robin-map"));
        RUN(0, "whittle export report.json --as cpp > t.cpp && ! grep '#include.*whittle' t.cpp && compile t.cpp");
        RUN(0, "! ./a.out");
    }

    void theCommandAndTheBugReportReproduceTheFailure()
    {
        RUN(1, findAwkward);
        RUN(1, "whittle export report.json --as command | bash");
        VERIFY_HAS(last.output, "short pages");
        RUN(0, "whittle export .whittle/*.json --as markdown > bug.md; cp" + mixed + '.');
        shell->write("failure.json", codeBlock(shell->read("bug.md"), "json"));
        RUN(1, codeBlock(shell->read("bug.md"), "sh"));
        VERIFY_HAS(last.output, "short pages");
    }
};

QTEST_GUILESS_MAIN(ExportTest)
#include "export_test.moc"
