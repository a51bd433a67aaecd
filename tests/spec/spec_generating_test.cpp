#include "spec/workspace.hpp"
#include "support/paths.hpp"

#include <QTest>

using namespace whittle::testing;

namespace {

constexpr const char* python = "/usr/bin/python3";

/// Generates the tests, and writes beside them the playlist implementation in the same language.
void generate(const Workspace& workspace, const std::string& spec, const QString& framework, const std::string& subject,
              bool fixed)
{
    const Finished written =
        workspace.whittle({"generate", sourcePath(spec).c_str(), "--framework", framework, "--output", "."});
    if (written.status != 0)
        throw std::runtime_error(written.all().toStdString());
    const std::string source = sourceText("tests/spec/subjects/" + subject);
    const bool isPython = subject.ends_with(".py");
    workspace.write(subject,
                    fixed ? source : edited(source, isPython ? "= True" : "= true", isPython ? "= False" : "= false"));
}

void addSubjects()
{
    QTest::addColumn<QString>("spec");
    QTest::addColumn<bool>("fixed");
    QTest::addColumn<int>("count");
    QTest::newRow("buggy") << "resources/examples/spec/playlist/spec.yaml" << false << 3;
    QTest::newRow("fixed") << "resources/examples/spec/playlist/spec.yaml" << true << 3;
    QTest::newRow("language") << "tests/spec/fixtures/language.yaml" << true << 8;
}

} // namespace

class SpecGeneratingTest : public QObject {
    Q_OBJECT

    Workspace packages_;

    Finished compile(const Workspace& workspace) const
    {
        workspace.write("tsconfig.json", sourceText("tests/spec/subjects/tsconfig.json"));
        create_directory_symlink(packages_ / "node_modules", workspace / "node_modules");
        return workspace.run("node", {"node_modules/typescript/bin/tsc"});
    }

private slots:
    void initTestCase()
    {
        for (const std::string name : {"package.json", "package-lock.json"})
            packages_.write(name, sourceText("tests/spec/subjects/" + name));
        const Finished installed = packages_.run("npm", {"ci", "--ignore-scripts", "--no-audit", "--no-fund"});
        QVERIFY2(installed.status == 0, installed.all());
    }

    void hypothesisFailsExactlyWhereTheBugIs_data() { addSubjects(); }
    void hypothesisFailsExactlyWhereTheBugIs()
    {
        QFETCH(QString, spec);
        QFETCH(bool, fixed);
        QFETCH(int, count);
        const Workspace workspace;
        generate(workspace, spec.toStdString(), "hypothesis", "playlist.py", fixed);
        // A thousand examples of each would take minutes.
        const std::string file = "test_playlist_properties.py";
        workspace.write(file, edited(workspace.read(file), "max_examples=1000", "derandomize=True, max_examples=100"));
        const Finished run = workspace.run(python, {file.c_str()});
        QVERIFY2(run.err.contains(QString("Ran %1 tests").arg(count)), run.all());
        QVERIFY2(run.err.endsWith(fixed ? "\nOK\n" : "FAILED (failures=1)\n"), run.all());
        QCOMPARE(run.err.contains("FAIL: test_prop_002"), !fixed);
    }

    void fastCheckFailsExactlyWhereTheBugIs_data() { addSubjects(); }
    void fastCheckFailsExactlyWhereTheBugIs()
    {
        QFETCH(QString, spec);
        QFETCH(bool, fixed);
        QFETCH(int, count);
        const Workspace workspace;
        generate(workspace, spec.toStdString(), "fast-check", "playlist.ts", fixed);
        const Finished checked = compile(workspace);
        QVERIFY2(checked.status == 0, checked.all());
        const Finished run = workspace.run("node", {"--test-reporter=tap", "out/playlist.properties.test.js"});
        QVERIFY2(run.out.contains(QString("# pass %1\n# fail %2\n").arg(fixed ? count : count - 1).arg(fixed ? 0 : 1)),
                 run.all());
        QCOMPARE(run.out.contains("not ok 2 - PROP-002"), !fixed);
    }

    void anOptionalFieldOfAPluginPassesTheTypeCheck()
    {
        const Workspace workspace;
        workspace.write(
            "radio.yaml",
            specWithBody("forall r in tuned:\n  let name = r.station\n  assert len(name) == len(r.station)") +
                "generators: {tuned: {base: {type: Radio}, filter: r.station != null}}");
        workspace.write("radio.ts", "export class Dial { constructor(readonly fields: object) {} }\n"
                                    "export class Radio { station: string | null;\n"
                                    "  constructor(fields: Radio) { this.station = fields.station; } }\n");
        QCOMPARE(workspace
                     .whittle({"generate", "radio.yaml", "--plugin", testPlugin("workshop").c_str(), "--framework",
                               "fast-check", "--output", "."})
                     .status,
                 0);
        const Finished checked = compile(workspace);
        QVERIFY2(checked.status == 0, checked.all());
        QCOMPARE(workspace.run("node", {"out/radio.properties.test.js"}).status, 0);
    }

    void fastCheckEndsAndIsExactOrSaysWhyNot()
    {
        // Each property stands beside what its test must report.
        const std::vector<std::pair<QString, QString>> properties{
            {"rejected every value", "forall x in never: assert x > 0"},
            {"rejected every value", "forall xs in list_of(nested, min=1): assert len(xs) > 0"},
            {"rejected every value", "forall c in member: assert c.member"},
            {"Counterexample: [[11]]", "forall x in large: assert x < 0"},
            {"ok", "forall x in rare: assert x == 777"},
            {"Overflow", "forall a in int, b in int, c in int_range(0, 9): assert a * (b + c) == a * b + a * c"},
            {"Overflow", "assert 9007199254740992 + 1 == 9007199254740992"},
            {"Overflow", "assert -9007199254740992 - 1 == -9007199254740992"},
            {"Overflow", "assert sum([9007199254740991, 2, -2]) > 0"},
            {"Overflow", "assert 4611686018427387904 / 3 > 0"},
            {"Overflow", "assert 4611686018427387904 * 2 > 0"},
            {"Overflow", "assert 9007199254740993 == 9007199254740992"},
            {"Overflow", "forall x in int_range(9007199254740993, 9007199254740995): assert x > 0"},
            {"ok", "assert -9007199254740993 < 1000000000 * 1000000000 / 10 <= 9223372036854775807"},
            {"ok", "forall x in float: assert x * 999999999 + sum([x * x, 1.0]) != 0.123"}};
        QString text = "feature: shop\ngenerators:\n"
                       "  never: {base: 'int_range(1, 9)', filter: n > 10}\n"
                       "  nested: {base: large, filter: n < 0}\n"
                       "  large: {base: 'int_range(1, 12)', filter: n == 11}\n"
                       "  rare: {base: 'int_range(0, 1000)', filter: n == 777}\n"
                       "  member: {base: {type: Customer}, filter: c.member}\nproperties:\n";
        for (std::size_t i = 0; i < properties.size(); ++i)
            text += QString("- {id: P%1, name: p, property: '%2'}\n").arg(i).arg(properties[i].second);
        const Workspace workspace;
        workspace.write("spec.yaml", text.toStdString());
        workspace.write("shop.ts", "export class Customer { member = false; constructor(readonly fields: object) {} }");
        QCOMPARE(workspace.whittle({"generate", "spec.yaml", "--framework", "fast-check", "--output", "."}).status, 0);
        const Finished checked = compile(workspace);
        QVERIFY2(checked.status == 0, checked.all());
        const QStringList reports = workspace.run("node", {"--test-reporter=tap", "out/shop.properties.test.js"})
                                        .out.split("# Subtest: ")
                                        .mid(1);
        QCOMPARE(reports.size(), std::ssize(properties));
        auto report = reports.begin();
        for (const auto& [wanted, property] : properties) {
            QVERIFY2(report->contains(wanted == "ok" ? "\nok " : wanted), qPrintable(property + ": " + *report));
            ++report;
        }
    }

    void gopterOutputIsFormattedAndAsExpected_data() { addSubjects(); }
    void gopterOutputIsFormattedAndAsExpected()
    {
        QFETCH(QString, spec);
        QFETCH(bool, fixed);
        const Workspace workspace;
        generate(workspace, spec.toStdString(), "gopter", "playlist.go", fixed);
        const Finished formatted = workspace.run("gofmt", {"-d", "."});
        QVERIFY2(formatted.status == 0 && formatted.all().isEmpty(), formatted.all());
        const std::string expected = spec.contains("language") ? "language" : "playlist";
        QCOMPARE(workspace.read("playlist_properties_test.go"),
                 sourceText("tests/spec/expected/" + expected + "_properties_test.go"));
    }

    void gopterFailsExactlyWhereTheBugIs_data() { addSubjects(); }
    void gopterFailsExactlyWhereTheBugIs()
    {
        QFETCH(QString, spec);
        QFETCH(bool, fixed);
        QFETCH(int, count);
        const Workspace workspace;
        if (workspace.run("env", {"GO111MODULE=off", "go", "list", "github.com/leanovate/gopter"}).status != 0)
            QSKIP("Debian does not package gopter; put its source under GOPATH to run this.");
        generate(workspace, spec.toStdString(), "gopter", "playlist.go", fixed);
        const Finished run = workspace.run("env", {"GO111MODULE=off", "go", "test", "-v"});
        QVERIFY2(run.out.count("--- PASS") == (fixed ? count : count - 1), run.all());
        QCOMPARE(run.out.contains("--- FAIL: TestPlaylistProp002"), !fixed);
    }
};

QTEST_GUILESS_MAIN(SpecGeneratingTest)
#include "spec_generating_test.moc"
