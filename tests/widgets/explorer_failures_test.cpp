#include "driver.hpp"
#include "support/paths.hpp"
#include "widgets/failure/lanes.hpp"

#include <QAbstractItemModelTester>
#include <QComboBox>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QSlider>

using namespace whittle::testing;
using whittle::widgets::Tone;

namespace {

const QString push = R"(push(text="AAAAA"))";
const QStringList shrunkStack = {push, push, push, "clear() → 2"};

} // namespace

/// Stepping through failures, and editing them.
class ExplorerFailuresTest : public QObject {
    Q_OBJECT

private slots:
    void aFailureOpensOnItsFailingStepWithBothStates()
    {
        const Driver user({example("stack")});
        user.run();
        QCOMPARE(user.steps(), shrunkStack);
        QCOMPARE(user.currentStep(), 4);
        QCOMPARE(user.verdict().expected, "0");
        QCOMPARE(user.verdict().actual, "2");
        QVERIFY(user.verdict().place.file.ends_with("stack.cpp"));
        QVERIFY(user.status().startsWith("Failed on run"));
        QCOMPARE(user.rows("States", 0).first(), "[] | 0 items, was 3");
        QCOMPARE(user.rows("States", 1).at(1), R"(items_: ["AAAAA", "AAAAA"] | 2 items, was 3 | ≠)");
        user.clickTab("Details", "Step");
        QVERIFY(user.find<QLabel>("Checks").text().contains("✗\u00a0postcondition"));
        QVERIFY(!user.find<QLabel>("hints").text().isEmpty());
        QVERIFY(user.find("Shrinking").accessibleDescription().contains("to 4 steps"));
    }

    void keysButtonsAndTheSliderAllStep()
    {
        const Driver user({example("stack")});
        user.run();
        const QAbstractItemModelTester steps(user.find<QTreeView>("Steps").model());
        const QAbstractItemModelTester states(user.find<QTreeView>("States").model());
        for (const auto& [keys, step] : {std::pair("Left", 3),
                                         {"F9", 2},
                                         {"Alt+Home", 0},
                                         {"F9", 0},
                                         {"F10", 1},
                                         {"Right", 2},
                                         {"Alt+End", 4},
                                         {"F10", 4}}) {
            user.press(QKeySequence(keys));
            QCOMPARE(user.currentStep(), step);
        }
        user.click("Step Back");
        QCOMPARE(user.rows("States", 0).last(), R"([2] "AAAAA" | new)");
        QTest::keyClick(&user.find<QSlider>(), Qt::Key_Home);
        QCOMPARE(user.currentStep(), 0);
        QCOMPARE(user.rows("States", 1).last(), "items_: [] | 0 items");
    }

    void theOriginalMarksTheStepsThatSurvived()
    {
        const Driver user({example("stack")});
        user.type("Fewest commands", "50");
        user.run();
        user.clickTab("Sequence", "Original");
        QVERIFY(user.steps().size() > 4);
        const qsizetype kept = user.rows("Steps").filter("| kept").size();
        QVERIFY(kept > 0 && kept <= 4);
        user.press(Qt::Key_F7);
        QCOMPARE(user.steps(), shrunkStack);
    }

    void theFirstDifferenceCanComeBeforeTheFailingCheck()
    {
        const Driver user({gallery()});
        user.run("late");
        QCOMPARE(user.steps(), QStringList({"put(value=0)", "drop()", "count()"}));
        user.press(Qt::Key_F8);
        QCOMPARE(user.currentStep(), 2);
        QCOMPARE(user.rows("States", 0).last(), R"("key": 0 | removed)");
        QCOMPARE(user.rows("States", 1).last(), R"("key": 0 | ≠)");
        user.press(Qt::Key_F9);
        user.clickTab("Details", "Step");
        QVERIFY(hasLabel(user, "any value tried also fails"));
    }

    void aReferenceMarksItsMakerAndItsUsers()
    {
        const Driver user({example("files")});
        user.run();
        const QStringList rows = user.rows("Steps");
        QVERIFY(rows.last().startsWith("read(file=file3)"));
        QCOMPARE(rows.filter("| makes").size(), 1);
        QVERIFY(rows.filter("| makes").first().startsWith("file3 = open()"));
        QCOMPARE(rows.filter("| uses").size(), 2);
        user.clickTab("Details", "Step");
        QVERIFY(hasLabel(user, "essential"));

        auto& file = user.find<QComboBox>("Reference file");
        QTest::keyClick(&file, Qt::Key_Up);
        user.awaitVerdict("after 1 edit");
        QVERIFY(user.steps().last().startsWith("read(file=file2)"));
        QVERIFY(user.verdict().tone != Tone::Bad);
    }

    void aCrashShowsItsSignalItsStackAndTheLastKnownStates()
    {
        const Driver user({gallery()});
        user.run("crash");
        QCOMPARE(user.steps().size(), 3);
        user.clickTab("Details", "Step");
        QCOMPARE(user.find<QLabel>("Cause").text(), "SIGSEGV");
        QVERIFY(user.rows("Stack").join(' ').contains("gallery"));
        QCOMPARE(user.find<QLabel>("statesTitle").text(), "Last known states, after step 2");
    }

    void markupFromAPluginStaysText()
    {
        const Driver user({gallery()});
        user.run("<h1>awkward</h1>");
        QCOMPARE(user.steps(), QStringList({"<script>()", "=1+1()"}));
        user.clickStep(1);
        user.clickTab("Details", "Step");
        QVERIFY(user.find<QLabel>("Printed").text().contains("&lt;b&gt;printed&lt;/b&gt;"));
        for (const QLabel* label : user.window().findChildren<QLabel*>())
            if (label->textFormat() != Qt::PlainText)
                QVERIFY2(!label->text().contains(QRegularExpression("<script>|<h1>|<b>printed")),
                         qPrintable(label->text()));
        QVERIFY(user.find<QTreeView>("Steps").currentIndex().data(Qt::ToolTipRole).toString().contains("&lt;script"));
        user.press(QKeySequence("Ctrl+4"));
        QVERIFY(user.find<QPlainTextEdit>("Output").toPlainText().contains("| <b>printed</b>"));
    }

    void eachFailureOfATestCanBeChosen()
    {
        Driver user;
        user.settings().setValue("run/keepGoing", true);
        user.restart({gallery()});
        user.type("Runs", "300");
        user.run("two bugs");
        QStringList lastSteps = {user.steps().last()};
        QTest::keyClick(&user.find<QComboBox>("Failure or case"), Qt::Key_Down);
        lastSteps << user.steps().last();
        lastSteps.sort();
        QCOMPARE(lastSteps, QStringList({"even()", "odd()"}));
    }

    void disablingAStepGivesANewVerdictAndCanBeUndone()
    {
        const Driver user({example("stack")});
        user.run();
        user.clickStep(2);
        user.press(Qt::Key_Space);
        user.awaitVerdict("Passes");
        QCOMPARE(user.rows("Steps").at(2), push + " | disabled");
        QCOMPARE(user.steps().last(), "clear() → 0");
        user.press(QKeySequence::Undo);
        QCOMPARE(user.steps(), shrunkStack);
        QCOMPARE(user.verdict().tone, Tone::Bad);
        user.click("Redo");
        user.awaitVerdict("Passes");
        user.press(Qt::Key_Space);
        user.awaitVerdict("the same failure");
    }

    void anEditThatBreaksAPreconditionSaysWhich()
    {
        const Driver user({example("stack")});
        user.run();
        user.clickStep(0);
        user.press(Qt::Key_Insert);
        user.press(Qt::Key_Down);
        user.press(Qt::Key_Return);
        user.awaitVerdict("cannot run");
        QVERIFY2(user.verdict().sentence.contains("pop"), qPrintable(user.verdict().sentence));
        QCOMPARE(user.rows("Steps").at(1), "pop() | cannot run");
        user.press(QKeySequence("Ctrl+Down"));
        user.awaitVerdict("Passes");
        user.press(Qt::Key_Delete);
        user.awaitVerdict("the same failure");
        QCOMPARE(user.steps(), shrunkStack);
    }

    void anInsertedStepCanBeEditedDraggedAndShrunkAway()
    {
        const Driver user({example("stack")});
        user.run();
        user.clickStep(3);
        user.click("Insert Step");
        user.press(Qt::Key_Return);
        user.awaitVerdict("after 1 edit");
        QCOMPARE(user.steps().mid(3), QStringList({push, "clear() → 3"}));

        user.press(Qt::Key_F2);
        user.type("Argument text", "hello");
        user.press(Qt::Key_Return);
        QVERIFY(user.find<QLabel>("Problem").text().contains("double quotes"));
        user.type("Argument text", R"("hello")");
        user.press(Qt::Key_Return);
        user.awaitVerdict("after 2 edits");

        auto& list = user.find<QTreeView>("Steps");
        const auto centre = [&](int row) { return list.visualRect(list.model()->index(row, 0)).center(); };
        QTest::mousePress(list.viewport(), Qt::LeftButton, {}, centre(4));
        QTest::mouseMove(list.viewport(), centre(1));
        QTest::mouseRelease(list.viewport(), Qt::LeftButton, {}, centre(1));
        user.awaitVerdict("after 3 edits");
        QCOMPARE(user.steps().first(), R"(push(text="hello"))");

        user.press(Qt::Key_F6);
        user.awaitIdle();
        QCOMPARE(user.steps(), shrunkStack);
        QCOMPARE(user.find<QComboBox>("Failure or case").currentText(), "Shrunk again");
    }

    void aRaceHasALaneForEachThreadAndStepsInTheAcceptedOrder()
    {
        const Driver user({example("cache")});
        user.run();
        const QStringList rows = user.rows("Steps");
        QCOMPARE(rows.size(), 3);
        auto& lanes = user.find<whittle::widgets::Lanes>();
        const QRectF first = lanes.barOf(1);
        const QRectF second = lanes.barOf(2);
        QVERIFY(first.top() != second.top());
        QVERIFY(first.left() < second.right() && second.left() < first.right());
        QCOMPARE(user.currentStep(), 2);
        QTest::mouseClick(&lanes, Qt::LeftButton, {}, first.center().toPoint());
        QCOMPARE(user.currentStep(), 1);
    }

    void anInterleavingHasAColumnForEachThreadAndTheSourceFollowsIt()
    {
        const Driver user({QString::fromStdString(testPlugin("primitives"))});
        user.type("Threads", "2");
        user.run("plain");
        auto& view = user.find<QTreeWidget>("Interleaving");
        QCOMPARE(view.headerItem()->text(1), "Thread 2");
        QVERIFY(user.rows("Interleaving", 0).join('\n').contains("is overtaken"));
        QVERIFY(user.rows("Interleaving", 1).join('\n').contains(QRegularExpression("writes A = . . primitives.cpp:")));
        // It opens at the last access that races, and stepping back leads to the other thread's call.
        QVERIFY(view.currentItem()->text(0).contains(" A = "));
        const int firstStep = user.currentStep();
        user.press(Qt::Key_F9);
        QVERIFY(view.currentItem()->text(0).isEmpty());
        QVERIFY(user.currentStep() != firstStep);
        user.clickTab("States or interleaving", "States");
        QVERIFY(!view.isVisible());
    }

    void aFaultComesFromTheToolbarAndCanBeEdited()
    {
        const Driver user({QString::fromStdString(testPlugin("error-paths"))});
        QTest::keyClick(&user.find<QComboBox>("Faults"), Qt::Key_Down);
        user.run("half done");
        QVERIFY(user.rows("Steps").last().contains("fault"));
        user.clickTab("Details", "Step");
        QVERIFY(
            user.find<QLabel>("Failed call").text().startsWith("allocation 2 fails: operator new at error_paths.cpp"));
        QTest::keyClick(&user.find("Call that fails"), Qt::Key_Down);
        user.awaitVerdict("Passes");
        QTest::keyClick(&user.find("Kind of fault"), Qt::Key_Up);
        user.awaitVerdict("after 2 edits");
        QVERIFY(!user.rows("Steps").last().contains("fault"));

        user.press(QKeySequence("Ctrl+2"));
        user.clickTab("Chart", "Faults");
        QCOMPARE(user.find<whittle::widgets::ChartView>().chart().categories.size(), 2);
    }

    void realBugsAreFoundShrunkAndSteppedThrough_data()
    {
        QTest::addColumn<QString>("name");
        for (const char* name : {"robin-map", "binomial-heap", "roaring"})
            QTest::newRow(name) << name;
    }

    void realBugsAreFoundShrunkAndSteppedThrough()
    {
        QFETCH(QString, name);
        const Driver user({example(name.toStdString())});
        user.type("Seconds", "100");
        user.run();
        QCOMPARE(user.verdict().tone, Tone::Bad);
        const qsizetype length = user.steps().size();
        qInfo().noquote() << user.steps().join("; ") << "--" << user.verdict().sentence;
        QVERIFY(length <= 12);
        user.press(QKeySequence("Alt+Home"));
        for (int step = 1; step <= length; ++step) {
            user.press(Qt::Key_F10);
            QCOMPARE(user.currentStep(), step);
            QVERIFY(!user.rows("States").first().contains("not captured"));
        }
    }

private:
    static bool hasLabel(const Driver& user, const QString& text)
    {
        return std::ranges::any_of(user.window().findChildren<QLabel*>(),
                                   [&](const QLabel* label) { return label->isVisible() && label->text() == text; });
    }
};

QTEST_MAIN(ExplorerFailuresTest)
#include "explorer_failures_test.moc"
