#include "support/engine.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

class ValuesTest : public QObject {
    Q_OBJECT

private slots:
    void everySeedGivesThePlainestValues_data()
    {
        QTest::addColumn<QString>("form");
        QTest::newRow("one") << "holds(v=[900])";
        for (const char* name : {"two", "three draws a turn", "two loops", "flatMap"})
            QTest::newRow(name) << "holds(v=[900, 300])";
        QTest::newRow("index") << "holds(v=[0, 900], i=1)";
        QTest::newRow("later step") << R"(load(text="qx") cut(from=0, to=1))";
        QTest::newRow("plainly wrong") << "holds(x=1.0)";
        QTest::newRow("tiny") << "holds(x=1e-12)";
        QTest::newRow("huge") << "holds(x=2e+154)";
        // This is the float nearest to 2e19.
        QTest::newRow("huge float") << "holds(x=19999999961012895744.0)";
        QTest::newRow("narrow") << "holds(x=41.4)";
        QTest::newRow("associative") << "holds(a=1.0, b=1.0, c=1e+16)";
        QTest::newRow("total") << "add(x=1.0) add(x=0.4) undo()";
    }
    void everySeedGivesThePlainestValues()
    {
        QFETCH(QString, form);
        for (int seed = 1; seed <= 20; ++seed) {
            const TestReport test = runTest(testPlugin("values"), QTest::currentDataTag(),
                                            {.seed = std::to_string(seed),
                                             .runs = 20'000,
                                             .shrinkTime = Seconds{600},
                                             .isolation = Isolation::InProcess});
            QCOMPARE(test.failures.size(), 1U);
            QCOMPARE(formOf(test.failures[0].shrunk), form);
        }
    }

    void expectTakesNaNForNaN()
    {
        for (int seed = 1; seed <= 20; ++seed)
            QCOMPARE(runTest(testPlugin("values"), "nan cell", {.seed = std::to_string(seed)}).status, Status::Passed);
    }
};

QTEST_APPLESS_MAIN(ValuesTest)
#include "values_test.moc"
