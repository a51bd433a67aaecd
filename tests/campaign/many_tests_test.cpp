#include "campaign/campaign.hpp"
#include "support/folder.hpp"
#include "support/paths.hpp"

#include <QTest>

using namespace whittle::engine;
using namespace whittle::testing;

class ManyTestsTest : public QObject {
    Q_OBJECT

private slots:
    void aLargeSuiteLoadsAFewTimesAndNoTestAffectsTheNext_data()
    {
        QTest::addColumn<unsigned>("jobs");
        QTest::newRow("one job") << 1U;
        QTest::newRow("three jobs") << 3U;
    }

    void aLargeSuiteLoadsAFewTimesAndNoTestAffectsTheNext()
    {
        QFETCH(unsigned, jobs);
        const Folder folder;
        qputenv("LOAD_LOG", (folder / "loads").c_str());
        qunsetenv("LEFT_BY_LOADING");
        const Settings settings{.runs = 3, .jobs = jobs, .stepTimeout = Seconds{0.5}};
        const Report report = Campaign({.plugin = testPlugin("many_tests")}, settings).run();
        QCOMPARE(report.tests.size(), 120U);
        const std::map<std::size_t, std::string> failures{{10, "SIGSEGV"}, {20, "3"}, {30, "0.5"}};
        for (std::size_t i = 0; i < report.tests.size(); ++i)
            QCOMPARE(report.tests[i].status, failures.contains(i) ? Status::Failed : Status::Passed);
        for (const auto& [test, part] : failures) {
            const std::string& message = report.tests[test].failures.at(0).violation.message;
            QVERIFY2(message.find(part) != std::string::npos, message.c_str());
        }
        QVERIFY(!report.tests[10].failures[0].violation.stack.empty());
        QCOMPARE_LE(folder.read("loads").size(), 4U);
    }

    void aPluginThatAForkWouldChangeLoadsForEachTest_data()
    {
        QTest::addColumn<QByteArray>("left");
        for (const char* left : {"thread", "file", "mapping"})
            QTest::newRow(left) << QByteArray(left);
    }

    void aPluginThatAForkWouldChangeLoadsForEachTest()
    {
        QFETCH(QByteArray, left);
        const Folder folder;
        qputenv("LOAD_LOG", (folder / "loads").c_str());
        qputenv("LEFT_BY_LOADING", left);
        const std::vector<std::string> names{"test 1", "test 2", "test 3", "test 4", "test 5", "test 6"};
        const Report report = Campaign({.plugin = testPlugin("many_tests")}, {.runs = 1}).run(names);
        QCOMPARE(std::ranges::count(report.tests, Status::Passed, &TestReport::status), 6);
        QCOMPARE_GE(folder.read("loads").size(), names.size());
    }
};

QTEST_GUILESS_MAIN(ManyTestsTest)
#include "many_tests_test.moc"
