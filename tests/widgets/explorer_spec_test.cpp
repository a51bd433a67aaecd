#include "driver.hpp"
#include "support/paths.hpp"
#include "widgets/common/text.hpp"

#include <QAbstractItemModelTester>
#include <QPlainTextEdit>
#include <QTabBar>

using namespace whittle::testing;
using whittle::widgets::pathText;

namespace {

QString bundledSpec(const std::string& name)
{
    return pathText(sourcePath("resources/examples/spec") / name / "spec.yaml");
}

} // namespace

/// Specs in the window.
class ExplorerSpecTest : public QObject {
    Q_OBJECT

private slots:
    void aSpecListsItsPropertiesAndRunsOnlyOnceItHasAPlugin()
    {
        const Driver user({bundledSpec("playlist")});
        const QAbstractItemModelTester tester(user.find<QTreeView>("Spec").model());
        QCOMPARE(user.rows("Spec", 2).first(), "EARS-002  When a track is queued, the playlist shall play it last.");
        QVERIFY(user.find<QPlainTextEdit>("Property as written").toPlainText().startsWith("forall track"));
        user.press(Qt::Key_F5);
        QVERIFY(!user.window().running());

        user.click("Choose a plugin…");
        user.chooseFile(example("playlist"));
        user.run();
        QCOMPARE(user.rows("Spec"), QStringList({"PROP-001  queued_track_plays_last | passed",
                                                 "PROP-002  undo_takes_back_a_queue | failed",
                                                 "PROP-003  running_time_counts_repeats | passed"}));
        QCOMPARE(user.rows("Spec", 1).first(), "1,000");
        QCOMPARE(user.find<QLabel>("tally").text(), "2 of 3 passed");
    }

    void aCounterexampleIsSteppedThroughWithItsVariables()
    {
        const Driver user({example("playlist")});
        user.awaitPlugin();
        user.run();
        user.find("Spec").setFocus();
        user.clickRow("Spec", "PROP-002  undo_takes_back_a_queue");
        user.click("Open this property");
        QCOMPARE(user.steps().mid(1, 2), QStringList({"list.queue(track)", "list.undo()"}));
        QVERIFY(!user.find<QLabel>("hints").text().isEmpty());
        const auto shows = [&](const char* variable) { return user.rows("States", 1).join('\n').contains(variable); };
        user.clickStep(0);
        QVERIFY(shows("\ntrack: ") && shows("\nlist: ") && !shows("\nbefore: "));
        user.press(Qt::Key_F10);
        QVERIFY(shows("\nbefore: "));
    }

    void aBundledExampleOpensWithItsSpecAndRuns()
    {
        const Driver user;
        user.clickRow("Examples", "playlist");
        user.awaitIdle();
        await("the tally", [&] { return user.find<QLabel>("tally").text() == "2 of 3 passed"; });
    }

    void theSpecTabComesAndGoesWithTheSelection()
    {
        const Driver user({example("playlist"), example("stack")});
        user.awaitPlugin();
        const auto& tabs = user.find<QTabBar>("Pages");
        const auto lastTabShows = [&] { return tabs.rect().contains(tabs.tabRect(tabs.count() - 1).center()); };
        await("the tab", lastTabShows);
        const int wide = tabs.sizeHint().width();
        user.clickRow("Tests", "stack.so");
        await("the tab to go", [&] { return tabs.width() < wide; });
        QVERIFY(!user.tryFind("Spec"));
        user.clickRow("Tests", "playlist.so");
        await("the tab to return", lastTabShows);
        QVERIFY(user.tryFind("Spec"));
    }

    void theTableOfRequirementsMarksEachGap()
    {
        const Driver user({bundledSpec("cart")});
        user.find("Spec");
        user.find("Table").setFocus();
        user.press(Qt::Key_Right);
        const qsizetype row = user.rows("Spec", 1).indexOf("no property");
        QVERIFY(user.rows("Spec", 0).at(row).startsWith("EARS-005"));
        QVERIFY(user.rows("Spec", 2).at(row).startsWith("T004"));
        QVERIFY(user.rows("Spec", 2).contains("no task"));
    }

    void errorsAreListedWithTheirLinesUntilTheFileIsMended()
    {
        const Driver user;
        writeText("mine.so", contentOf(example("playlist")));
        const QByteArray good = contentOf(bundledSpec("playlist"));
        writeText("spec.yaml", QByteArray(good).replace("list.undo()", "list.undoo()"));
        user.window().open({"spec.yaml", "mine.so"});
        user.awaitBanner("This spec has 1 error");
        const qsizetype line = good.left(good.indexOf("list.undo()")).count('\n') + 1;
        QVERIFY(user.rows("Spec", 0).first().startsWith(QString("spec.yaml:%1:").arg(line)));
        QVERIFY(user.rows("Spec", 1).first().contains("did you mean \"undo\""));
        user.press(Qt::Key_F5);
        QVERIFY(!user.window().running());

        writeText("spec.yaml", good);
        user.awaitBanner("changed");
        user.run();
        QCOMPARE(user.find<QLabel>("tally").text(), "2 of 3 passed");
    }
};

QTEST_MAIN(ExplorerSpecTest)
#include "explorer_spec_test.moc"
