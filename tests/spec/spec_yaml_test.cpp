#include "spec/read/read.hpp"
#include "spec/workspace.hpp"

#include <QTest>

using namespace whittle::engine::spec;
using namespace whittle::testing;

class SpecYamlTest : public QObject {
    Q_OBJECT

private slots:
    void validYamlAndJsonAreRead_data()
    {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("text");
        const auto flow = [](const QString& value, const QString& text) {
            QTest::newRow(qPrintable(value)) << "ears_requirements: [{id: E, text: " + value + "}]" << text;
        };
        const auto block = [](const QString& value, const QString& text) {
            QTest::newRow(qPrintable(value.simplified())) << "ears_requirements:\n- id: E\n  text: " + value << text;
        };
        flow("Is it empty? Then say so", "Is it empty? Then say so");
        flow("?a", "?a");
        flow("a ? b", "a ? b");
        flow("a?", "a?");
        flow("http://x/y?z=1", "http://x/y?z=1");
        flow("a, ? key : value", "a");
        flow("!<tag:a?b> c", "c");
        flow("\"ok \\ud83d\\uDE00\"", "ok 😀");
        flow("\"\\xe9\\u00e9\\U0001F600 ?\"", "éé😀 ?");
        flow("\"\\\\ud83d \\\\\\u0041\"", "\\ud83d \\A");
        flow("'\\ud83d \\x'", "\\ud83d \\x");
        flow("C:\\users\\_new", "C:\\users\\_new");
        block("a\n\t\n  note: b", "a");
        block("a\n  \t# why?\n  note: b", "a");
        block("|\n    a?\n    \t# \\u12\n    b", "a?\n\t# \\u12\nb");
        block("a\n  ? key\n  : value", "a");
        flow("\"a\\N\\_\\x01\\u0002b\"", "a\u0085\u00A0\x01\x02"
                                         "b");
        QTest::newRow("colons on later lines") << "{\"ears_requirements\"\n:[{\"id\" \n\t: \"E\", \"text\"\n:\n\"a\"}]}"
                                               << "a";
    }

    void validYamlAndJsonAreRead()
    {
        QFETCH(QString, file);
        QFETCH(QString, text);
        const Spec spec = parseSpec(file.toStdString(), "spec.yaml", nullptr);
        QCOMPARE(problemLines(spec, Severity::Error), QStringList());
        QCOMPARE(spec.requirements.at(0).text, text.toStdString());
    }

    void anEscapeThatIsNoCharacterIsAnError()
    {
        for (const std::string escape :
             {"\\ud83d", "\\ude00\\ud83d", "\\ud83d\\u0041", "\\u12", "\\xzz", "\\U00110000"}) {
            const Spec spec = parseSpec("feature: \"" + escape + "\"", "spec.yaml", nullptr);
            QVERIFY(problemLines(spec, Severity::Error).join(' ').startsWith("1:10: the escape \\"));
        }
    }

    void aColumnAfterASurrogatePairIsRight()
    {
        const Spec spec =
            parseSpec("properties: [{id: P, name: p, property: \"assert '\\ud83d\\ude00' == d\"}]", "", nullptr);
        QVERIFY(problemLines(spec, Severity::Error).join(' ').startsWith("1:67: unknown variable"));
    }
};

QTEST_APPLESS_MAIN(SpecYamlTest)
#include "spec_yaml_test.moc"
