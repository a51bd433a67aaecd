#include "core/error.hpp"
#include "spec/emit/generate.hpp"
#include "spec/read/read.hpp"
#include "spec/workspace.hpp"

#include <QStringEncoder>
#include <QTest>

using namespace whittle::engine;
using namespace whittle::engine::spec;
using namespace whittle::testing;

namespace {

QString errorsOf(const std::string& text)
{
    return problemLines(parseSpec(text, "spec.yaml", nullptr), Severity::Error).join('\n');
}

/// Specs are compared by the tests generated from them, which reflect the whole syntax tree.
std::string meaningOf(const Spec& spec)
{
    throwIfErrors(spec.problems);
    return generateTests(spec, {}).files.at(0).content;
}

QByteArray utf16(const QString& text, QStringConverter::Encoding encoding)
{
    return QStringEncoder(encoding, QStringConverter::Flag::WriteBom)(text);
}

} // namespace

class SpecReadingTest : public QObject {
    Q_OBJECT

private slots:
    void theSampleIsValidAndWarnsOfWhatNeedsAPlugin()
    {
        const Spec spec = parseSpec(playlistSpec(), "spec.yaml", nullptr);
        QCOMPARE(problemLines(spec, Severity::Error), QStringList());
        QCOMPARE(spec.properties.size(), 3U);
        QCOMPARE(spec.properties[1].statements[2].text, "list.undo()");
        QVERIFY(problemLines(spec, Severity::Warning).contains("32:14: only a plugin can confirm the method \"undo\""));
    }

    void aSpecNeedsNoPropertiesAndMayHoldOtherKeys()
    {
        const Spec spec =
            parseSpec("feature: {branch: 001-cart, status: Draft}\nuser_stories: [{id: 1}]\n", "", nullptr);
        QVERIFY(spec.problems.empty());
        QCOMPARE(spec.feature, "001-cart");
    }

    void aMisspeltOptionalKeyGetsAWarning()
    {
        const Spec spec = parseSpec(
            "propertes: []\nnote: \"Bon:\u00A0oui\"\ngenerators: {a: {type: int, constraint: {}}}", "", nullptr);
        QVERIFY(spec.valid());
        QCOMPARE(problemLines(spec, Severity::Warning),
                 QStringList({"1:1: the key \"propertes\" has no effect; did you mean \"properties\"?",
                              "3:29: the key \"constraint\" has no effect; did you mean \"constraints\"?"}));
    }

    void aFeatureThatCannotNameAModuleGetsAWarning()
    {
        const Spec spec = parseSpec("feature: 2024\n" + specWithBody("assert true"), "", nullptr);
        QVERIFY(generateTests(spec, {}).warnings.at(0).message.ends_with("name one with --module"));
        QVERIFY(generateTests(spec, {.module = "year"}).warnings.empty());
    }

    void everyErrorIsReportedAtOnceWithTheNearestName()
    {
        std::string text = playlistSpec();
        text = edited(text, "ears_ref: \"EARS-002\"", "ears_ref: \"EARS-02\"");
        text = edited(text, "playlist.queue(track)", "playlist.queue(trak)");
        text = edited(text, "track in song:", "track in sogn:");
        text = edited(text, "list.undo()", "list.undo(");
        text = edited(text, "id: \"PROP-003\"", "id: \"PROP-001\"");
        text = edited(text, "int_range(1, 9)", "int_range(9, 1)");
        text = edited(text, "nickname: nickname", "nickname: audience");
        QCOMPARE(errorsOf(text), "15:15: unknown requirement \"EARS-02\"; did you mean \"EARS-002\"?\n"
                                 "19:24: unknown variable \"trak\"; did you mean \"track\"?\n"
                                 "29:48: unknown generator \"sogn\"; did you mean \"song\"?\n"
                                 "32:19: expected \")\", found the end of the line\n"
                                 "35:9: duplicate property id \"PROP-001\"; it is already on line 12\n"
                                 "50:26: empty range: the minimum 9 is above the maximum 1\n"
                                 "62:17: generators form a cycle: audience -> listener -> audience");
    }

    void aMistakeGetsItsPlaceAndCause_data()
    {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("error");
        const auto body = [](const char* lines, const char* error) {
            QTest::newRow(error) << QString::fromStdString(specWithBody(lines)) << error;
        };
        body("forall x in int\n  assert x > 0", "5:22: expected \":\", found the end of the line");
        body("forall x in int:\nassert x > 0", "5:7: this \"forall\" needs an indented block below it");
        body("forall x in int:\n    assert x > 0\n  assert x > 0", "7:9: the indentation of this line matches");
        body("forall x in int:\n\tassert x > 0", "6:7: a tab indents this line");
        body("forall x in int, x in int: assert true", "5:24: this property already has a variable \"x\"");
        body("forall x in int: x > 0", "5:24: this value is never used");
        body("assert \"é\" = 1", "5:18: expected the end of the line, found \"=\"; compare with \"==\"");
        body("assert 1 == 1 == 1", "5:21: only <, <=, > and >= can be chained");
        body("assert \"abc", "5:18: expected a closing quote");
        body("assert 99999999999999999999 > 0", "5:14: the number \"99999999999999999999\" does not fit");
        body("assert len(1, 2) > 0", "5:14: \"len\" takes 1 argument, but is given 2");
        body("assert all(y > 0 for y in [1]) and y > 0", "5:42: unknown variable \"y\"");
        body("let a = 1 +\nassert a > 0", "5:18: expected a value");
        const auto file = [](const char* text, const char* error) {
            QTest::newRow(qPrintable(QString(text).simplified())) << text << error;
        };
        file("", "1:1: the file is empty");
        file("- a\n", "1:1: the top level must be a map, but is a list");
        file("feature: a\nfeature: b\n", "2:1: duplicate key \"feature\"; it is already on line 1");
        file("feature: \"a\nproperties: []\n", "1:10: this quote is never closed");
        file("feature: a\n---\nfeature: b\n", "3:1: a second YAML document");
        file("feature:\n  name:\u00A0cart\n", "2:8: this is a no-break space");
        file("feature: a\nproperties:\u00A0\n- id: P\n", "2:12: this is a no-break space");
        file("feature:\n\u00A0\u00A0name: cart\n", "2:1: this is a no-break space");
        file("ｆｅａｔｕｒｅ: a\n", "1:1: the key \"ｆｅａｔｕｒｅ\" has full-width letters");
        file("feature:\u00A0a\n\nproperties: []\n", "1:9: this is a no-break space");
        file("```yaml\nfeature: a\n```\n", "1:1: this is a Markdown code fence");
        file("a: &a [*a]", "1:8: this alias is inside its own anchor");
        file("properties: [{id: P, nme: p, property: assert true}]", "1:14: a property needs \"name\"; is \"nme\"");
        file("properties: [{id: P, name: é, property: \"let a = \\\"\\u00e9\\\"\\nassert b\"}]",
             "1:69: unknown variable");
        file("properties: [{id: P, name: p, property: 'assert ''a'' == b'}]", "1:58: unknown variable");
        file("generators: {a: {type: strng}}", "1:24: unknown type \"strng\"; did you mean \"string\"?");
        file("generators: {a: {type: int, min: low}}", "1:34: \"min\" must be a finite number");
        file("generators: {a: {type: string, max_length: -1}}", "1:44: a length cannot be negative");
        file("generators: {a: 'list_of(int, mx=3)'}", "1:31: unknown argument \"mx\"; did you mean \"max\"?");
        file("generators: {a: {base: int, filter: x > y}}", "1:41: a filter has one free name");
    }

    void aMistakeGetsItsPlaceAndCause()
    {
        QFETCH(QString, text);
        QFETCH(QString, error);
        const QString errors = errorsOf(text.toStdString());
        QVERIFY2(errors.startsWith(error) && !errors.contains('\n'), qPrintable(errors));
    }

    void aTabOnAnyLineIsReportedOnThatLine()
    {
        const QStringList lines = QString::fromStdString(playlistSpec()).split('\n');
        for (qsizetype i = 0; i < lines.size(); ++i) {
            const qsizetype indent = lines[i].size() - lines[i].trimmed().size();
            for (const qsizetype kept : {qsizetype{0}, indent - 2}) {
                if (indent == 0)
                    continue;
                QStringList changed = lines;
                changed[i] = QString(kept, ' ') + '\t' + lines[i].trimmed();
                const QString errors = errorsOf(changed.join('\n').toStdString());
                QVERIFY2(errors.contains(QString("%1:%2: a tab indents").arg(i + 1).arg(kept + 1)),
                         qPrintable(QString("line %1: %2").arg(i + 1).arg(errors)));
            }
        }
    }

    void theSpecsOwnGeneratorWinsOverABuiltInOne()
    {
        const Spec spec =
            parseSpec(specWithBody("forall x in uuid: assert x > 0") + "generators: {uuid: int}", "", nullptr);
        QVERIFY(spec.problems.empty());
        QCOMPARE(spec.properties[0].statements[0].value.operands[0].type, TypeKind::Int);
    }

    void filesAsPeopleSaveThemMeanTheSame_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        const std::string plain = playlistSpec();
        const QString text = QString::fromStdString(plain);
        const auto row = [](const char* name, const std::string& bytes) {
            QTest::newRow(name) << QByteArray::fromStdString(bytes);
        };
        row("byte-order mark", "\xEF\xBB\xBF" + plain);
        QTest::newRow("UTF-16LE") << utf16(text, QStringConverter::Utf16LE);
        QTest::newRow("UTF-16BE") << utf16(text, QStringConverter::Utf16BE);
        QTest::newRow("CRLF") << QString(text).replace("\n", "\r\n").toUtf8();
        QTest::newRow("comments") << ("# Größe 😀\n---\n" + QString(text).replace("\n", "  # née\n")).toUtf8();
        QTest::newRow("wider") << QString(text).replace("  ", "    ").replace("- id", "-   id").toUtf8();
        row("quoted numbers", edited(plain, "{min: 0, max: 100}", "{min: '0', max: \"100\"}"));
        row("no constraints key", edited(plain, "constraints: {min: 0, max: 100}", "min: 0\n    max: 1e2"));
        row("anchors", "base: &base {type: int, constraints: &range {min: 0, max: 100}, x: &id \"EARS-001\"}\n" +
                           edited(edited(plain, "type: int\n    constraints: {min: 0, max: 100}", "<<: *base"),
                                  "ears_ref: \"EARS-001\"", "ears_ref: *id"));
        row("flow style", edited(plain, "\n    base: song\n    filter: \"track.seconds >= 600\"",
                                 " {base: song,\n    filter: 'track.seconds >= 600'}"));
    }

    void filesAsPeopleSaveThemMeanTheSame()
    {
        QFETCH(QByteArray, bytes);
        const Workspace workspace;
        QCOMPARE(meaningOf(readSpec(workspace.write("spec.yaml", bytes.toStdString()), nullptr)),
                 meaningOf(parseSpec(playlistSpec(), "spec.yaml", nullptr)));
    }

    void pastALimitTheSpecIsRefused_data()
    {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("error");
        QString laughs = "a0: &a0 [lol]\n";
        QString doubling = "generators:\n  g0: string\n";
        QString chain = "generators:\n";
        for (int i = 1; i < 10'000; ++i) {
            if (i < 30) {
                laughs += QString("a%1: &a%1 [*a%2, *a%2, *a%2]\n").arg(i).arg(i - 1);
                doubling += QString("  g%1: list_of(g%2, max=1000)\n").arg(i).arg(i - 1);
            }
            chain += QString("  g%1: g%2\n").arg(i).arg(i + 1);
        }
        const auto body = [](const QString& line) { return QString::fromStdString(specWithBody(line)); };
        QTest::newRow("aliases") << laughs << "aliases expand to more than 4 MiB";
        QTest::newRow("brackets") << "a: " + QString(1'000'000, '[') << "nested more than 64 levels";
        QTest::newRow("blocks") << QString("- ").repeated(1000) << "nested more than 64 levels";
        QTest::newRow("value size") << doubling << "more than 4,000,000 elements";
        QTest::newRow("generator chain") << chain << "nested more than 32 levels";
        QTest::newRow("parentheses") << body("assert " + QString(30'000, '(')) << "more than 64 levels deep";
        QTest::newRow("prefixes") << body("assert " + QString(30'000, '-') + "1") << "more than 64 levels deep";
        QTest::newRow("terms") << body("assert 1" + QString("+1").repeated(30'000)) << "more than 64 levels deep";
        QTest::newRow("statements") << body(QString("assert true\n").repeated(1001)) << "at most 1,000 statements";
        QTest::newRow("text") << body(QString(70'000, 'a')) << "longer than 64 KiB";
    }

    void pastALimitTheSpecIsRefused()
    {
        QFETCH(QString, text);
        QFETCH(QString, error);
        const QString errors = errorsOf(text.toStdString());
        QVERIFY2(errors.contains(error), qPrintable(errors.left(500)));
    }

    void aFileAboveFourMebibytesIsRefused()
    {
        const Workspace workspace;
        QVERIFY_THROWS_EXCEPTION(Error, readSpec(workspace.write("spec.yaml", std::string(5 << 20, '#')), nullptr));
    }
};

QTEST_APPLESS_MAIN(SpecReadingTest)
#include "spec_reading_test.moc"
