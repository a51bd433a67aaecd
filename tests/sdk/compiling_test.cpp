// What a user meets who runs the compiler by hand: the contract's samples, the tutorial, and the errors for mistakes.
#include "cli/shell.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

#include <QRegularExpression>
#include <QTest>

using namespace whittle::testing;

namespace {

QList<QStringList> matches(const QString& text, const QString& pattern)
{
    QList<QStringList> found;
    for (const QRegularExpressionMatch& match : QRegularExpression(pattern).globalMatch(text))
        found << match.capturedTexts();
    return found;
}

/// Removes what differs from one machine to the next: the search's time, and the digest in a saved failure's name.
QString steady(const QString& output)
{
    return output.trimmed().remove(QRegularExpression(R"((?<=commands), [\d.]+ m?s|-[0-9a-f]{6}(?=\.json))"));
}

} // namespace

class CompilingTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

private slots:
    void init() { shell.emplace(); }

    void theContractsPluginsCompileAsTheyStand_data()
    {
        QTest::addColumn<QString>("compiler");
        QTest::addColumn<QString>("sample");
        QTest::addColumn<std::size_t>("steps");
        QTest::newRow("stack") << "compile -O2"
                               << "stack" << std::size_t{4};
        QTest::newRow("files") << "compile"
                               << "files" << std::size_t{6};
        QTest::newRow("stack by clang") << "clang++ -std=c++20 -Wall -Wextra -Werror"
                                        << "stack" << std::size_t{4};
        QTest::newRow("files by clang") << "clang++ -std=c++20 -Wall -Wextra -Werror"
                                        << "files" << std::size_t{6};
    }

    void theContractsPluginsCompileAsTheyStand()
    {
        QFETCH(QString, compiler);
        QFETCH(QString, sample);
        QFETCH(std::size_t, steps);
        RUN(0, QString(R"(%1 -shared -fPIC -I "$SOURCE/engine/include" "$SOURCE/tests/sdk/contract/%2.cpp" -o p.so)")
                   .arg(compiler, sample)
                   .toStdString());
        RUN(1, "whittle run p.so --seed 1 --shrink-time 2 --report report.json");
        QCOMPARE(shell->report("report.json").tests.at(0).failures.at(0).shrunk.input.steps.size(), steps);
    }

    void theContractsProgramPrintsItsShrunkFailure()
    {
        RUN(0, R"(compileWithEngine "$SOURCE/tests/sdk/contract/check.cpp" && ./a.out)");
        VERIFY_HAS(last.output, "0  start(level=90)\n  >  1  raise()\n");
    }

    void plainStructsShowByFieldAndOthersStillCompile_data() { eachMistakeIsOneSentence_data(); }
    void plainStructsShowByFieldAndOthersStillCompile()
    {
        QFETCH(QString, compiler);
        RUN(0,
            compiler.toStdString() +
                R"( -Wall -Wextra -Werror -I "$SOURCE/engine/include" "$SOURCE/tests/sdk/fixtures/structs.cpp" && ./a.out)");
        const QStringList shown{R"({capacity: 3, items: [{key: "a", value: 1}]})",
                                "{}",
                                R"({name: "full", grid: [[1, 2], [3, 4]], pair: [5, 6]})",
                                R"({first: {key: "b", value: 2}, either: "c", next: null})",
                                "{count: 0, limit: 3}",
                                "{text: <pointer>, function: null}",
                                "(1, 2)",
                                "(7)",
                                "{content: 1, mode: Write}",
                                QString("{left: ").repeated(9).left(60),
                                "{on: true, level: 0.5}",
                                "{x: 1, y: 2}"};
        QCOMPARE(QString::fromStdString(last.output).trimmed().split('\n'), shown + QStringList(8, "not shown"));
    }

    void eachMistakeIsOneSentence_data()
    {
        QTest::addColumn<QString>("compiler");
        QTest::newRow("gcc") << "compile";
        QTest::newRow("clang") << "clang++ -std=c++20";
    }

    void eachMistakeIsOneSentence()
    {
        QFETCH(QString, compiler);
        RUN(1, compiler.toStdString() +
                   R"( -fsyntax-only -I "$SOURCE/engine/include" "$SOURCE/tests/sdk/fixtures/mistakes.cpp")");
        QStringList errors = QString::fromStdString(last.errors).split('\n').filter("error: ");
        for (const QStringList& comment :
             matches(sourceText("tests/sdk/fixtures/mistakes.cpp").c_str(), "// error: (.*)")) {
            const QStringList fitting = errors.filter("Whittle: " + comment[1]);
            QVERIFY2(!fitting.isEmpty(), qPrintable(comment[1]));
            errors.removeOne(fitting.first());
        }
        QCOMPARE(errors.join('\n'), "");
    }

    void aWrongOptionIsOneSentence()
    {
        for (const std::string compiler : {"compile", "clang++ -std=c++20"}) {
            for (const char* header : {"whittle", "check", "spec", "qt", "gtest", "catch2", "qtest"}) {
                shell->write("test.cpp", std::string("#include <whittle/") + header +
                                             ".hpp>\n"
                                             "WHITTLE_PLUGIN(suite) { suite.stateful<int>(\"test\"); }\n");
                for (const char* option : {" -std=c++17", " -fno-exceptions"}) {
                    RUN(1, compiler + option + R"( -fsyntax-only -I "$SOURCE/engine/include" test.cpp)");
                    const QStringList errors = QString::fromStdString(last.errors).split('\n').filter("error: ");
                    QVERIFY2(errors.size() == 1 && errors[0].contains("Whittle: "), last.errors.c_str());
                }
            }
            RUN(0, compiler + R"( -std=c++17 -fno-exceptions -fsyntax-only -I "$SOURCE/engine/include" )"
                              "-include whittle/marks.hpp -x c++ /dev/null");
        }
    }

    void aCheckThatEndsTheProgramIsPrinted()
    {
        shell->write("test.cpp", R"(#include <whittle/check.hpp>
    int main()
    {
        const auto holds = [](int value) noexcept { WHITTLE_CHECK(value < 0); };
        return whittle::property("p").forall("value", whittle::gen::integer(7, 7)).holds(holds).check().passed();
    })");
        RUN(134, "compileWithEngine test.cpp && ./a.out; exit $?");
        VERIFY_HAS(last.errors, "a check failed at test.cpp:4: value < 0 is false: 7 vs 0");
    }

    /// A `cpp` block is the file that its first line names, a `diff` changes that file, `sh` is run, and `text` is
    /// a part of what the last `sh` printed.
    void theTutorialWorksAsWritten()
    {
        const QList<QStringList> blocks = matches(sourceText("docs/tutorial.md").c_str(), "(?s)```(\\w+)\n(.*?)```");
        QVERIFY(!blocks.isEmpty());
        for (const QStringList& block : blocks) {
            const QString& kind = block[1];
            const QString& text = block[2];
            const std::string file = text.section('\n', 0, 0).section(' ', -1).toStdString();
            if (kind == "cpp") {
                shell->write(file, text.toStdString());
            } else if (kind == "diff") {
                const QStringList lines = text.split('\n');
                const auto side = [&](const char* marks) {
                    return lines.mid(1)
                        .filter(QRegularExpression(marks))
                        .replaceInStrings(QRegularExpression("^."), "")
                        .join('\n');
                };
                QString content = QString::fromStdString(shell->read(file));
                QCOMPARE(content.count(side("^[ -]")), 1);
                shell->write(file, content.replace(side("^[ -]"), side("^[ +]")).toStdString());
            } else if (kind == "sh") {
                // An install puts these where the compiler looks.
                last = shell->run(R"(export CPATH="$SOURCE/engine/include" LIBRARY_PATH="$BUILD/lib"; set -e; )" +
                                  text.toStdString());
                QVERIFY2(last.status == 0 || last.output.find("FAILED") != std::string::npos, last.errors.c_str());
            } else {
                QCOMPARE(kind, "text");
                QCOMPARE(steady(QString::fromStdString(last.output)), steady(text));
            }
        }
        QCOMPARE(last.status, 0);
    }
};

QTEST_GUILESS_MAIN(CompilingTest)
#include "compiling_test.moc"
