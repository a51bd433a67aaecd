#include "driver.hpp"
#include "support/paths.hpp"
#include "widgets/common/text.hpp"
#include "widgets/export/export_dialog.hpp"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QMimeData>
#include <QPlainTextEdit>
#include <QProcess>
#include <QRegularExpression>
#include <QSpinBox>
#include <QSplitter>

using namespace whittle;
using namespace whittle::testing;
using widgets::Tone;

namespace {

void install(const std::string& name, const QString& file)
{
    writeText(file, contentOf(example(name)));
}

} // namespace

/// What the window opens, writes and remembers.
class ExplorerFilesTest : public QObject {
    Q_OBJECT

private slots:
    void fromOpeningAPluginToTheExportedFile()
    {
        const Driver user;
        user.press(QKeySequence::Open);
        user.chooseFile(example("stack"));
        QCOMPARE(user.window().windowTitle(), "stack.so – Whittle");
        user.run();
        user.press(QKeySequence("Ctrl+E"));
        user.click("Save…");
        user.chooseFile(user.path("bug.json"));
        user.awaitBanner("Saved");
        const auto replay = std::get<engine::Replay>(engine::readDocument("bug.json"));
        QCOMPARE(replay.input.steps.size(), 4);
        QVERIFY(engine::Campaign({examplePlugin("stack")}, {}).replay(replay.test, replay.input).violation);
    }

    void everyFormIsPreviewedAndCopied()
    {
        const Driver user({example("stack")});
        user.run();
        user.trigger("Replay File");
        QSet<QString> texts;
        for (const widgets::ExportChoice& choice : widgets::exportChoices()) {
            user.clickRow("Form", choice.name);
            user.click("Copy");
            QCOMPARE(QApplication::clipboard()->text(), user.find<QPlainTextEdit>("Preview").toPlainText());
            texts << QApplication::clipboard()->text();
        }
        QCOMPARE(texts.size(), 7);
        QCOMPARE(QStringList(texts.values()).filter("AAAAA").size(), 6); // the command line names the saved file
    }

    void f5OnAPluginRunsAllItsTests()
    {
        const Driver user({gallery(), example("stack")});
        user.type("Runs", "100");
        user.run();
        const QStringList rows = user.rows("Tests");
        QCOMPARE(rows.mid(0, 7),
                 QStringList({"gallery.so | failed", "wide | passed", "<h1>awkward</h1> | failed", "late | failed",
                              "crash | failed", "two bugs | failed", "large | passed"}));
        QVERIFY(rows.contains("stack.so"));
        QCOMPARE(user.steps().first(), "<script>()");
    }

    void aNewRunDropsTheResultsOfTheOneItReplaces()
    {
        const Driver user({example("stack-fixed")});
        user.type("Seconds", "600");
        user.press(Qt::Key_F5);
        await("the search", [&] { return user.status().startsWith("Searching"); });
        user.type("Seconds", "");
        user.type("Runs", "7");
        user.run();
        QVERIFY2(user.status().startsWith("Passed 7 runs"), qPrintable(user.status()));
    }

    void anExampleIsOneClickFromItsResult()
    {
        const Driver user;
        user.clickRow("Examples", "stack");
        user.awaitIdle();
        QCOMPARE(user.steps().size(), 4);
    }

    void everyExampleIsOffered()
    {
        const Driver user;
        for (const QFileInfo& file : QDir(widgets::pathText(buildPath("examples"))).entryInfoList({"*.so"}))
            QVERIFY2(
                std::ranges::any_of(user.window().findChildren<QAction*>(),
                                    [&](const QAction* action) { return action->text() == file.completeBaseName(); }),
                qPrintable(file.fileName()));
    }

    void examplesAreListedAsTheyAreBuiltButNeverHalfWritten()
    {
        Driver user;
        QVERIFY(QDir().mkpath(user.path("examples")));
        user.restartWithExamples(user.path("examples"));
        const auto listed = [&] { return user.rows("Examples").replaceInStrings(QRegularExpression(" \\|.*"), ""); };
        QCOMPARE(listed(), QStringList({"None are installed"}));

        // A copy writes the header first, and a linker writes it last.
        const QByteArray stack = contentOf(example("stack"));
        writeText(user.path("examples/stack.so"), stack.chopped(1));
        writeText(user.path("examples/crud.so"), contentOf(example("crud")).replace(0, 64, QByteArray(64, 0)));
        install("files", user.path("examples/files.so"));
        await("the first example", [&] { return listed().contains("files"); });
        QCOMPARE(listed(), QStringList({"files"}));

        auto& list = user.find<QTreeWidget>("Examples");
        list.setCurrentItem(list.topLevelItem(0));
        writeText(user.path("examples/stack.so"), stack);
        await("the second example", [&] { return listed().contains("stack"); });
        QCOMPARE(listed(), QStringList({"stack", "files"}));
        QCOMPARE(list.currentIndex().data().toString(), "files");
        const auto actions = user.window().findChildren<QAction*>();
        QCOMPARE(std::ranges::count(actions, QString("stack"), &QAction::text), 1);

        user.clickRow("Examples", "stack");
        user.awaitIdle();
        QCOMPARE(user.steps().size(), 4);
    }

    void aRacingExampleBringsItsThreadsAndTakesThemAway()
    {
        const Driver user({example("cache"), example("stack")});
        QCOMPARE(user.find<QSpinBox>("Threads").value(), 2);
        user.clickRow("Tests", "stack.so");
        QCOMPARE(user.find<QSpinBox>("Threads").value(), 1);
    }

    void aDroppedFileOpens()
    {
        const Driver user;
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(example("stack"))});
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&user.window(), &enter);
        QApplication::sendEvent(&user.window(), &drop);
        await("the test", [&] { return user.rows("Tests") == QStringList({"stack.so", "stack"}); });
    }

    void badFilesNameTheirCauseAndTheWindowCarriesOn()
    {
        const Driver user;
        writeText("text.so", "This is no library, and is long enough to be read as the head of one. Really.");
        writeText("damaged.json", "{\"format\": \"whittle-replay\",\n\"version\": }");
        for (const auto& [file, cause] :
             {std::pair("missing.so", "missing.so"), {"text.so", "not a shared library"}, {"damaged.json", "2"}}) {
            user.window().open({file});
            user.awaitBanner(file);
            QVERIFY2(user.find<widgets::Banner>("context").text().contains(cause),
                     qPrintable(user.find<widgets::Banner>("context").text()));
        }
        user.window().open({example("stack")});
        user.run();
        QCOMPARE(user.steps().size(), 4);
        user.type("Fewest commands", "9");
        user.type("Most commands", "3");
        user.run();
        QVERIFY(user.tryFind<widgets::Banner>("banner") || user.status() == "The test could not run");
    }

    void aReportOpensWithItsStatesAndChartsAndLoadsNoPluginUnasked()
    {
        Driver user;
        install("stack", "stack.so");
        user.restart({"stack.so"});
        user.run();
        const QStringList states = user.rows("States", 1);
        user.press(QKeySequence::Save);
        user.chooseFile(user.path("report.json"));
        user.awaitBanner("Saved");

        // Any attempt to load this would show as an error.
        writeText("stack.so", "not a plugin");
        user.restart({"report.json"});
        QCOMPARE(user.rows("States", 1), states);
        user.press(QKeySequence("Ctrl+2"));
        user.clickTab("Chart", "Commands");
        QCOMPARE(user.find<widgets::ChartView>().chart().categories.size(), 3);
        user.press(QKeySequence("Ctrl+1"));
        user.press(Qt::Key_Space);
        user.press(Qt::Key_F5);
        QVERIFY(!user.window().running());
        QCOMPARE(user.rows("Steps").filter("disabled").size(), 0);
        user.awaitBanner("The plugin is not loaded");

        install("stack", "stack.so");
        user.click("Load the plugin");
        user.clickStep(1);
        user.press(Qt::Key_Delete);
        user.awaitVerdict("Passes");
    }

    void mergedShardsOpenAsOneResult()
    {
        Driver user;
        const auto whittle = [](const QStringList& words) {
            return QProcess::execute(buildPath("bin/whittle").c_str(), words);
        };
        for (const QString shard : {"1", "2"})
            QCOMPARE(whittle({"run", examplePlugin("stack").c_str(), "--seed", "1", "--runs", "400", "--no-saved",
                              "--shard", shard + "/2", "--report", shard + ".json"}),
                     1);
        QCOMPARE(whittle({"merge", "1.json", "2.json", "--report", "merged.json"}), 1);
        user.restart({"merged.json"});
        QCOMPARE(user.steps().size(), 4);
        user.press(QKeySequence("Ctrl+2"));
        user.clickTab("Chart", "Commands");
        QCOMPARE(user.find<widgets::ChartView>().chart().categories.size(), 3);
    }

    void aHandTypedReplayFileRunsOnThePluginThatTheUserChooses()
    {
        const Driver user;
        writeText("typed.json", R"({"format": "whittle-replay", "version": 1, "test": "stack",
            "steps": [{"command": "push", "args": {"text": "hello"}}, {"command": "clear"}]})");
        user.window().open({"typed.json"});
        user.awaitVerdict("Not replayed");
        QCOMPARE(user.steps().size(), 2);
        user.click("Choose a plugin…");
        user.chooseFile(example("stack"));
        user.awaitVerdict("Passes");
        QCOMPARE(user.steps().last(), "clear() → 0");
    }

    void aRebuildSaysStillFailingAndThenFixed()
    {
        Driver user;
        install("stack", "mine.so");
        user.restart({"mine.so"});
        user.run();
        install("stack", "mine.so");
        user.awaitBanner("Still failing.");
        install("stack-fixed", "mine.so");
        user.awaitBanner("Fixed.");
        QCOMPARE(user.verdict().tone, Tone::Good);
        QCOMPARE(user.rows("Tests").first(), "mine.so | fixed");
        user.click("Run again");
        user.awaitIdle();
        QCOMPARE(user.rows("Tests").first(), "mine.so | passed");
    }

    void aSavedFailureIsListedReplayedAndDeletedOnlyWhenAsked()
    {
        Driver user({example("stack")});
        user.run();
        user.restart({example("stack")});
        user.clickRow("Tests", "Saved failures");
        user.find("Tests").setFocus();
        user.press(Qt::Key_Right);
        user.press(Qt::Key_Down);
        await("the replay", [&] { return user.rows("Tests").last() == "stack | fails"; });
        QCOMPARE(user.steps().last(), "clear() → 2");
        user.press(QKeySequence("Ctrl+W"));
        QVERIFY(!QDir(".whittle").isEmpty());
        user.click("Delete");
        await("the list", [&] { return !user.rows("Tests").join(' ').contains("Saved"); });
        QVERIFY(QDir(".whittle").isEmpty());
    }

    void debugThisStepStopsGdbInsideThatStep()
    {
        const Driver user({gallery()});
        user.run("late");
        user.trigger("Preferences");
        user.type("Debugger command", R"(gdb -batch -ex "set logging redirect on" -ex "set logging enabled on" )"
                                      "-x {script} -ex bt --args {replay}");
        user.click("OK");
        user.clickStep(2);
        user.press(Qt::Key_F11);
        await("gdb", [] { return contentOf("gdb.txt").contains("runCommandLine"); });
        const QByteArray log = contentOf("gdb.txt");
        QVERIFY2(log.contains("Temporary breakpoint 1") && log.contains("model.erase(\"key\")"), log);
    }

    void settingsLayoutAndRecentFilesPersist()
    {
        Driver user;
        install("stack", "stack.so");
        user.window().open({"stack.so"});
        user.type("Most commands", "40");
        user.trigger("Dark");
        user.find<QSplitter>("testsAndPages").setSizes({333, 946});
        user.restart();
        QVERIFY(widgets::background().lightness() < 64);
        QCOMPARE(user.find<QLineEdit>("Most commands").text(), "40");
        user.clickRow("Recent files", "stack.so");
        user.awaitIdle();
        QCOMPARE(user.find("Tests").width(), 333);
    }

    void settingsOfVersion1KeepTheirMeaning()
    {
        const QSettings store(widgets::pathText(sourcePath("tests/widgets/fixtures/settings-1.conf")),
                              QSettings::IniFormat);
        widgets::RunBar bar;
        bar.restore(store);
        engine::Settings settings;
        bar.applyTo(settings);
        QVERIFY(settings.seed == "abc" && settings.runs == 500 && settings.time == engine::Seconds(1.5));
        QVERIFY(settings.minCommands == 2 && settings.maxCommands == 40 && settings.jobs == 3 && settings.threads == 2);
        const widgets::Preferences read = widgets::readPreferences(store);
        QVERIFY(read.stepTimeout == 0.5 && read.shrinkTime == 7 && read.memoryLimitMiB == 512);
        QVERIFY(read.keepGoing && !read.savesFailures && read.debugger == "{terminal} lldb -- {replay}");

        Driver user;
        install("stack", "mine.so");
        for (const QString& key : store.allKeys())
            user.settings().setValue(key, store.value(key));
        user.restart();
        QVERIFY(widgets::background().lightness() < 64);
        QCOMPARE(user.rows("Recent files"), QStringList{"mine.so"});
    }

    void everyControlHasANameOnEveryPage()
    {
        const Driver user({example("files")});
        user.run();
        for (const char* page : {"Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+4"}) {
            user.press(QKeySequence(page));
            QVERIFY(user.window().minimumSizeHint().width() <= 1280 && user.window().minimumSizeHint().height() <= 640);
            for (const QWidget* widget : user.window().findChildren<QWidget*>())
                if (widget->isVisible() && (widget->focusPolicy() & Qt::TabFocus) != 0 && !widget->focusProxy())
                    QVERIFY2(!widget->accessibleName().isEmpty() || !widget->property("text").toString().isEmpty(),
                             widget->metaObject()->className());
        }
    }
};

QTEST_MAIN(ExplorerFilesTest)
#include "explorer_files_test.moc"
