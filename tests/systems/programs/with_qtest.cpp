#include <QTimer>
#include <whittle/qt.hpp>
#include <whittle/qtest.hpp>

WHITTLE_TESTS(suite)
{
    const auto anyNumber = whittle::gen::integer(0, 99);
    suite.property("compare").forall("number", anyNumber).holds([](int number) {
        QCOMPARE(QString::number(std::min(number, 6)), QString::number(number));
    });
    suite.property("verify").forall("number", anyNumber).holds([](int number) { QVERIFY2(number < 5, "small"); });
    suite.property("passes").forall("number", anyNumber).holds([](int number) {
        QCOMPARE(0.1 + 0.2, 0.3);
        QCOMPARE(std::to_string(number).c_str(), qPrintable(QString::number(number)));
    });

    auto events = suite.stateful<int>("events");
    whittle::useQtApplication(events);
    events.sut([] { return 0; })
        .command("post")
        .run([](int& delivered) {
            QTimer::singleShot(0, qApp, [&delivered, before = delivered] { delivered = before + 1; });
        })
        .invariant("fewer than three", [](int delivered) { return delivered < 3; });
}

class WithQtTest : public QObject {
    Q_OBJECT

private slots:
    void inThisProcess()
    {
        WHITTLE_QTEST(whittle::property("here")
                          .forall("number", whittle::gen::integer(0, 99))
                          .holds([](int number) { QVERIFY(number < 7); })
                          .check());
    }
    void ordinary() { QCOMPARE(1 + 1, 3); }
};

QTEST_GUILESS_MAIN(WithQtTest)
#include "with_qtest.moc"
