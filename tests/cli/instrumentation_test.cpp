#include "cli/shell.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::testing;

namespace {

std::string buildGate(const std::string& compiler, const std::string& kinds, const std::string& more = {})
{
    return compiler + R"( -std=c++20 -shared -fPIC -I "$SOURCE/engine/include" "$SOURCE/tests/cli/plugins/gate.cpp" )" +
           more + " -o gate.so $(whittle flags " + kinds + " --compiler " + compiler + ")";
}

const std::string findGuard = "whittle run gate.so --test guard --seed 1 --runs 1000000 --no-saved";
const std::string guardedStep = R"(knock(code=99537187, word="sesame"))";

// Each prints the lines of the class Gate that it counts, with 1 for those that ran.
const std::string linesOfGcov = R"(gcov --stdout *.gcda | sed -n '/Source:.*gate.cpp/,/Source:.*hpp/p' |
    awk -F: '$2 >= 10 && $2 <= 28 && $1 !~ /-/ { print $2 + 0, ($1 ~ /[0-9]/) }' | sort -u >gcov.txt)";
const std::string linesOfWhittle =
    R"(awk -F'[:,]' '$1 == "DA" && $2 >= 10 && $2 <= 28 { print $2, $3 }' lines.info | sort -u >whittle.txt)";
const std::string runAndMergeShards = R"(for i in 1 2; do
                      whittle run "$PLUGINS/guarded.so" --test "out of reach" --seed 1 --runs 4000 --shard $i/2 \
                          --corpus corpus --report $i.json || exit
                  done
                  whittle merge 1.json 2.json --report all.json --lcov all.info && grep -q systems.hpp all.info)";
const std::string replayFromCorpus =
    R"sh(whittle replay "$(find corpus -type f | head -1)" --plugin "$PLUGINS/guarded.so")sh";

} // namespace

/// `whittle flags`, used on a compiler's command line as the manual says.
class InstrumentationTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

private slots:
    void init() { shell.emplace(); }

    void clangBuildsWithBothKinds()
    {
        RUN(0, buildGate("clang++", "coverage threads", "-O1"));
        RUN(1, findGuard);
        VERIFY_HAS(last.output, guardedStep);
        RUN(1, "whittle run gate.so --test race --threads 2 --seed 1 --runs 200 --report report.json");
        VERIFY_HAS(last.output, "These race");
        RUN(0, "whittle export report.json --as html");
        VERIFY_HAS(last.output, "gate.cpp:10");
        RUN(0, "whittle export report.json --as cpp --output t.cpp && compileWithEngine t.cpp");
        RUN(1, "./a.out");
    }

    void coverageWorksWithAddressSanitizer()
    {
        RUN(0, buildGate("g++", "coverage", "-fsanitize=address"));
        RUN(1, findGuard);
        VERIFY_HAS(last.output, guardedStep);
    }

    void theLinesReachedAreThoseOfGcov()
    {
        const std::string search = " && whittle run gate.so --test guard --blind --seed 1 --runs 300 ";
        RUN(0, buildGate("g++", "coverage") + search + "--lcov lines.info && " + linesOfWhittle);
        RUN(0, "genhtml lines.info --output-directory pages");
        RUN(0, buildGate("g++", "coverage", "--coverage") + search + "--in-process && " + linesOfGcov);
        RUN(0, "join gcov.txt whittle.txt | xargs");
        QCOMPARE(QString::fromStdString(last.output).trimmed(),
                 "10 0 0 12 1 1 14 1 1 15 0 0 16 1 1 18 1 1 20 0 0 21 0 0 25 1 1 26 0 0 27 1 1");
    }

    void shardsShareACorpusAndTheirLinesMerge()
    {
        RUN(0, runAndMergeShards);
        QCOMPARE(shell->report("all.json").tests.at(0).statistics.runs, 4000U);
        RUN(0, replayFromCorpus);
    }

    void mistakesAreNamed()
    {
        RUN(2, "whittle flags speed");
        VERIFY_HAS(last.errors, "expected coverage or threads");
        RUN(2, "whittle run" + fixedStack + "--runs 5 --lcov lines.info");
        VERIFY_HAS(last.errors, "whittle flags coverage");
    }
};

QTEST_GUILESS_MAIN(InstrumentationTest)
#include "instrumentation_test.moc"
