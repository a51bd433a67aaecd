#include "driver.hpp"
#include "files/documents.hpp"
#include "support/paths.hpp"

#include <QLabel>

using namespace whittle::testing;
namespace engine = whittle::engine;

namespace {

QString sutRows(const Driver& user)
{
    user.awaitStates();
    return user.rows("States", 1).join('\n');
}

} // namespace

/// States that the window reads from debug information.
class ExplorerStatesTest : public QObject {
    Q_OBJECT

private slots:
    void anOrdinaryClassShowsInEachViewOfItsFailure()
    {
        const Driver user({example("lru")});
        user.run();
        QVERIFY2(sutRows(user).contains("order_"), qPrintable(sutRows(user)));
        QVERIFY(user.find<QLabel>("hints").text().contains("first differ after step 3"));
        user.press(Qt::Key_F8);
        QCOMPARE(user.currentStep(), 3);
        QVERIFY(sutRows(user).contains("≠"));
        user.clickTab("Sequence", "Original");
        QVERIFY(sutRows(user).contains("index_"));

        user.clickTab("Sequence", "Shrunk");
        user.clickStep(3);
        user.press(Qt::Key_Space);
        user.awaitVerdict("after 1 edit");
        QVERIFY(sutRows(user).contains("order_"));
    }

    void statesThatArriveLeaveTheSelectionAndOutliveTheirPlugin()
    {
        const Driver user({example("stack")});
        QVERIFY(QFile::copy(example("lru"), "mine.so"));
        user.window().open({"mine.so"});
        user.clickRow("Tests", "lru");
        user.type("Seed", "1");
        user.press(Qt::Key_F5);
        user.awaitIdle();
        user.clickStep(2);
        QVERIFY(sutRows(user).contains("order_"));
        QCOMPARE(user.currentStep(), 2);

        QVERIFY(QFile::remove("mine.so"));
        user.clickRow("Tests", "stack");
        user.clickRow("Tests", "lru");
        QVERIFY(sutRows(user).contains("order_"));
    }

    void aSavedReportHoldsTheStatesOfBothCases()
    {
        const Driver user({example("lru")});
        user.run();
        user.press(QKeySequence::Save);
        user.chooseFile(user.path("report.json"));
        user.awaitBanner("report.json");
        const auto report = std::get<engine::Report>(engine::readDocument("report.json"));
        const engine::Failure& failure = report.tests.at(0).failures.at(0);
        for (const engine::Trace& trace : {failure.shrunk, failure.original})
            QVERIFY(trace.frames.back().sut->field("order_"));
    }

    void membersStandBelowAShowFunctionsView()
    {
        const Driver user({example("immutable")});
        user.run();
        QVERIFY(!sutRows(user).contains("future_"));
        user.press(QKeySequence("Ctrl+M"));
        QVERIFY2(sutRows(user).contains("canRedo") && sutRows(user).contains("future_"), qPrintable(sutRows(user)));
    }

    void aProgramOpensRunsAndReloadsAsAPluginDoes()
    {
        const Driver user;
        const QString built = buildPath("tests/plugins/in_program").c_str();
        QVERIFY(QFile::copy(built, "my_tests"));
        user.window().open({"my_tests"});
        user.run("ring");
        QCOMPARE(user.steps().size(), 4);
        QVERIFY(user.verdict().sentence.contains("size < 4"));
        QVERIFY(sutRows(user).contains("size: 3"));
        QVERIFY(QFile::remove("my_tests") && QFile::copy(built, "my_tests"));
        user.awaitBanner("Still failing");
    }

    void readingCanBeTurnedOff()
    {
        Driver user({example("lru")});
        user.trigger("Preferences");
        user.click("Read the members of states from debug information, with gdb");
        user.click("OK");
        user.restart({example("lru")});
        user.run();
        QVERIFY(user.find<QLabel>("stateNotes").text().contains("Lru: debug information was not read"));
    }
};

QTEST_MAIN(ExplorerStatesTest)
#include "explorer_states_test.moc"
