#include <QTest>

#include <whittle/check.hpp>
#include <whittle/qt.hpp>

namespace gen = whittle::gen;

class QtTypesTest : public QObject {
    Q_OBJECT

private slots:
    void qtTypesShowAsState()
    {
        auto state = std::tuple(QStringList{"caf\xC3\xA9"}, QMap<QString, QPair<int, int>>{{"a", {1, 2}}},
                                QHash<int, QByteArray>{{1, "\xFF"}}, QSet<QChar>{'x'}, QVariant(2.5), QPoint(1, 2),
                                QDate(2020, 1, 31), QUrl("file:///a"));
        const whittle::Result result = whittle::stateful<int>("qt")
                                           .sut([] { return 0; })
                                           .showSut([&state](const int&) { return state; })
                                           .command("idle")
                                           .run([](int&) {})
                                           .check({.numRuns = 1});
        QCOMPARE(result.finalSut.c_str(), "([\"caf\xC3\xA9\"], {\"a\": (1, 2)}, {1: \"\\xFF\"}, {\"x\"}, \"2.5\", "
                                          "{x: 1, y: 2}, \"2020-01-31\", \"file:///a\")");
    }

    void qtTypesAreGeneratedAndShrink()
    {
        const auto word = gen::string().alpha().length(1, 4);
        const whittle::Result result =
            whittle::stateful<int>("qt")
                .sut([] { return 0; })
                .command("take")
                .forall("text", gen::qt<QString>())
                .forall("words", gen::qt<QStringList>(gen::vectorOf(word)))
                .forall("table", gen::qt<QHash<QString, QByteArray>>(gen::mapOf(word, gen::bytes().length(1))))
                .forall("set", gen::qt<QSet<int>>(gen::setOf(gen::integer(0, 9))))
                .run([](const QString& text, const QStringList& words, const QHash<QString, QByteArray>& table,
                        const QSet<int>& set, int&) {
                    WHITTLE_CHECK((text.isEmpty() || words.size() < 2 || table.isEmpty() || set.isEmpty()));
                })
                .check({.seed = 1});
        QCOMPARE(result.shrunk.size(), 1U);
        QCOMPARE(result.shrunk[0].text.c_str(), R"(take(text="A", words=["A", "A"], table={"A": "\x00"}, set={0}))");
    }
};

QTEST_APPLESS_MAIN(QtTypesTest)
#include "qt_types_test.moc"
