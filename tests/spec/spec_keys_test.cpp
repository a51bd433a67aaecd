#include "spec/read/read.hpp"
#include "spec/workspace.hpp"

#include <QTest>

using namespace whittle::engine::spec;
using namespace whittle::testing;

class SpecKeysTest : public QObject {
    Q_OBJECT

private slots:
    void eachKeyOfAGeneratorThatHasNoEffectGetsAWarning_data()
    {
        QTest::addColumn<QString>("generator");
        QTest::addColumn<QStringList>("warnings");
        const auto row = [](const char* generator, const QStringList& warnings) {
            QTest::newRow(generator) << generator << warnings;
        };
        row("{type: Track, repeats: 'int_range(1, 9)'}", {"a field's generator goes under"});
        row("{type: string, length: 4, pattern: '[A-Z]+'}", {"\"length\"", "\"pattern\""});
        row("{type: string, constraints: {min: 4}}", {"this type takes min_length, max_length"});
        row("{type: string, maxlength: 4}", {"did you mean"});
        row("{type: bool, weight: 0.9}", {"this type takes no constraints"});
        row("{type: list, element: {type: int, step: 2}, unique: true}", {"\"step\"", "\"unique\""});
        row("{type: Track, constraints: {n: {type: float, nan: true}}}", {"\"nan\""});
        row("{base: int, filter: x > 0, type: int, max: 5}", {"\"type\"", "\"max\""});
        row("{type: int, min: 1, constraints: {min: 2}}", {"overrides it"});
        row("{type: int, constraints: {min: }, filter: }", {"it has no value", "\"filter\""});
        row("{type: Track, constraints: {null: int}}", {"this key is not text"});
        row("{type: list, element: int, min_length: 1, constraints: {max_length: 2}}", {});
    }

    void eachKeyOfAGeneratorThatHasNoEffectGetsAWarning()
    {
        QFETCH(QString, generator);
        QFETCH(QStringList, warnings);
        Spec spec = parseSpec("generators:\n  g: " + generator.toStdString(), "spec.yaml", nullptr);
        QVERIFY(spec.valid());
        std::erase_if(spec.problems, [](const Problem& problem) { return problem.needsPlugin; });
        const QStringList lines = problemLines(spec, Severity::Warning);
        QVERIFY2(lines.size() == warnings.size(), qPrintable(lines.join('\n')));
        for (qsizetype i = 0; i < lines.size(); ++i)
            QVERIFY2(lines[i].contains(warnings[i]), qPrintable(lines[i]));
    }

    void generateShowsTheseWarningsToo()
    {
        const Workspace workspace;
        workspace.write("spec.yaml", "feature: radio\n" + specWithBody("forall t in song: assert t.repeats >= 1") +
                                         "    generators: {t: }\ngenerators: {song: {type: Track, repeats: int}}");
        const Finished run = workspace.whittle({"generate", "spec.yaml", "--framework", "gopter", "--output", "."});
        QCOMPARE(run.status, 0);
        QVERIFY2(run.err.count("has no effect") == 2 && !run.err.contains("plugin"), run.all());
    }

    void anotherFrameworkIsAnErrorOnlyWhereItsTestsAreNeeded()
    {
        const Workspace workspace;
        workspace.write("spec.yaml", specWithBody("assert true") + "    test_framework: rapidcheck\n");
        workspace.write(".autospec/config.yml", "verification: {level: full}");
        const Finished validated = workspace.whittle({"validate", "spec.yaml"});
        QCOMPARE(validated.status, 0);
        QVERIFY2(validated.all().contains("6:21: warning: Whittle generates no tests for"), validated.all());
        const Finished refused = workspace.whittle({"generate", "spec.yaml", "--output", "."});
        QCOMPARE(refused.status, 2);
        QVERIFY2(refused.err.contains("6:21: error: Whittle generates no tests for"), refused.all());
        QCOMPARE(workspace.whittle({"generate", "spec.yaml", "--framework", "gopter", "--output", "."}).status, 0);
    }
};

QTEST_GUILESS_MAIN(SpecKeysTest)
#include "spec_keys_test.moc"
