#include "driver.hpp"
#include "support/paths.hpp"
#include "widgets/common/text.hpp"
#include "widgets/source/source_view.hpp"

#include <QAbstractItemModelTester>
#include <QPlainTextEdit>

using namespace whittle;
using namespace whittle::testing;

namespace {

const widgets::SourceFile& shownFile(const Driver& user)
{
    return user.find<widgets::SourcePane>().file();
}

QByteArray cursorText(const Driver& user)
{
    const int line = user.find<widgets::SourceView>().cursorLine();
    return shownFile(user).text.split('\n').value(line - 1);
}

/// Runs the stack example, and saves a report in which its source is in `folder`.
QString reportWithSourceIn(const Driver& user, const QString& folder)
{
    const QString report = user.path("report.json");
    user.run();
    user.trigger("Save Report");
    user.chooseFile(report);
    await("the report", [&] { return QFile::exists(report); });
    writeText(report, contentOf(report).replace(sourcePath("resources/examples").c_str(), folder.toUtf8()));
    return report;
}

/// Runs the stack example, and opens a report of it in which the failure has been changed.
void openChangedReport(Driver& user, const std::function<void(engine::Failure&)>& change)
{
    const QString file = reportWithSourceIn(user, widgets::pathText(sourcePath("resources/examples")));
    auto report = std::get<engine::Report>(engine::readDocument(widgets::pathOf(file)));
    change(report.tests.at(0).failures.at(0));
    engine::writeFile(widgets::pathOf(file), engine::reportJson(report));
    user.restart({file});
    user.find<widgets::SourceView>();
}

/// Clicks the link with which the label's text starts.
void clickLeadingLink(QLabel& label)
{
    QTest::mouseClick(&label, Qt::LeftButton, {}, {12, label.fontMetrics().height() / 2});
}

} // namespace

class ExplorerSourceTest : public QObject {
    Q_OBJECT

private slots:
    void theSourceFollowsTheStepAndTheLinks()
    {
        const Driver user({example("stack")});
        user.run();
        QVERIFY(cursorText(user).contains("WHITTLE_CHECK"));
        QVERIFY(!shownFile(user).changedSinceBuild);
        user.clickStep(1);
        QVERIFY(cursorText(user).contains(".run("));

        user.clickTab("Details", "Step");
        user.find("facts").setFocus();
        user.press(Qt::Key_Tab);
        user.press(Qt::Key_Return);
        QVERIFY(cursorText(user).contains("WHITTLE_CHECK"));
    }

    void aPlaceInAHintOrInWhatAStepPrintedLeadsToTheSource()
    {
        Driver user({example("stack")});
        openChangedReport(user, [](engine::Failure& failure) {
            failure.hints = {"stack.cpp:5 has <b>no</b> markup."};
            failure.shrunk.frames.back().output = "stack.cpp:9: note\n";
        });
        user.clickTab("Details", "Step");
        auto& hints = user.find<QLabel>("hints");
        QVERIFY(hints.text().contains("&lt;b&gt;no"));
        clickLeadingLink(hints);
        await("the file by its short name", [&] { return shownFile(user).name == "stack.cpp"; });
        QCOMPARE(user.find<widgets::SourceView>().cursorLine(), 5);

        user.clickTab("Details", "Step");
        clickLeadingLink(user.find<QLabel>("Printed"));
        QCOMPARE(user.find<widgets::SourceView>().cursorLine(), 9);
        QVERIFY(shownFile(user).path.endsWith("resources/examples/stack.cpp"));
    }

    void aPlaceInTheOutputLeadsToTheSourceByClickAndByKey()
    {
        Driver user({example("stack")});
        const QString log = user.path("log.hpp");
        writeText(log, "one\ntwo\nthree\n");
        openChangedReport(user, [&](engine::Failure& failure) {
            failure.shrunk.frames.back().output = "at 12:30\n" + log.toStdString() + ":2:7: note\n(stack.cpp:9)\n";
        });
        const auto pointAt = [&](const QString& text) {
            user.clickTab("Pages", "Output");
            auto& page = user.find<QPlainTextEdit>("Output");
            QTextCursor cursor = page.textCursor();
            cursor.setPosition(static_cast<int>(page.toPlainText().indexOf(text)) + 2);
            page.setTextCursor(cursor);
            page.setFocus();
            return &page;
        };
        const auto click = [&](const QString& text) {
            const QPlainTextEdit* page = pointAt(text);
            QTest::mouseClick(page->viewport(), Qt::LeftButton, {}, page->cursorRect().center());
        };
        click("12:30");
        QVERIFY(user.tryFind("Output"));
        click("log.hpp:2");
        await("the other file", [&] { return shownFile(user).path.endsWith("/log.hpp"); });
        QCOMPARE(cursorText(user), "two");

        pointAt("stack.cpp:9)");
        user.press(Qt::Key_Return);
        await("the test's file", [&] { return shownFile(user).path.endsWith("/stack.cpp"); });
        QCOMPARE(user.find<widgets::SourceView>().cursorLine(), 9);
    }

    void theViewCountsLinesAsTheCompilerDoes_data()
    {
        QTest::addColumn<QByteArray>("content");
        QTest::newRow("CRLF") << QByteArray("a\r\n\r\n// café\r\n");
        QTest::newRow("CR") << QByteArray("a\r\r// café\r");
        QTest::newRow("mixed line ends") << QByteArray("a\r\n\n// café\r");
        QTest::newRow("byte order mark") << QByteArray("\xEF\xBB\xBF\n\n// café\n");
        QTest::newRow("Latin-1") << QByteArray("// \x85\n\n// caf\xE9\n");
        QTest::newRow("tabs and a form feed") << QByteArray("\ta\n\f\n\t\t// café\n");
        QTest::newRow("a Unicode line separator") << QByteArray("// \u2028\n\n// café\n");
        QTest::newRow("no final newline") << QByteArray("a\n\n// café");
        QTest::newRow("a very long line") << QByteArray(500'000, 'x') + "\n\n// café\n";
    }

    void theViewCountsLinesAsTheCompilerDoes()
    {
        QFETCH(const QByteArray, content);
        const QTemporaryDir folder;
        writeText(folder.filePath("a.cpp"), content);
        widgets::SourceView view;
        view.setFile(widgets::readSourceFile(folder.filePath("a.cpp")));
        QCOMPARE(view.lineCount(), 3);
        QVERIFY(view.findText("café", widgets::SourceView::Search::Next));
        QCOMPARE(view.cursorLine(), 3);
    }

    void aCrashOpensAtTheUsersInnermostFrame()
    {
        const Driver user({gallery()});
        user.run("crash");
        auto& stack = user.find<QTreeView>("Stack");
        const QAbstractItemModelTester tester(stack.model());
        QVERIFY(cursorText(user).contains("std::raise(SIGSEGV)"));
        const QStringList folded = user.rows("Stack");
        QCOMPARE(folded.size(), 3);
        QVERIFY(folded[1].startsWith("lambda") && folded[1].contains("| gallery.cpp:"));

        user.clickRow("Stack", folded[2]);
        QVERIFY(user.rows("Stack").size() > 3);
        stack.setFocus();
        user.press(Qt::Key_End);
        await("the SDK's header", [&] { return shownFile(user).path.contains("/include/whittle/"); });
    }

    void keysFindTextGoToALineAndOpenTheEditor()
    {
        Driver user;
        writeText(user.path("editor.sh"), "echo \"$@\" > opened.tmp; mv opened.tmp opened");
        user.settings().setValue("editor/command", "sh editor.sh {file} {line}");
        user.restart({example("stack")});
        user.run();
        user.find("Source code").setFocus();
        user.press(QKeySequence::Find);
        user.type("Find in source", "#INCLUDE");
        const int first = user.find<widgets::SourceView>().cursorLine();
        QVERIFY(cursorText(user).startsWith("#include"));
        user.press(Qt::Key_Return);
        QVERIFY(user.find<widgets::SourceView>().cursorLine() > first);
        user.press(QKeySequence("Shift+Return"));
        QCOMPARE(user.find<widgets::SourceView>().cursorLine(), first);
        user.type("Find in source", "no such text");
        QCOMPARE(user.find<QLabel>("sourceSearchNote").text(), "Not found");

        user.press(QKeySequence("Ctrl+G"));
        user.type("Go to line", "12");
        user.press(Qt::Key_Return);
        user.press(Qt::Key_F4);
        await("the editor", [&] { return QFile::exists(user.path("opened")); });
        QCOMPARE(contentOf(user.path("opened")), shownFile(user).path.toUtf8() + " 12\n");
    }

    void aMissingFileIsLocatedOnceAndAChangedOneSaysSo()
    {
        // Debug information would lead to the file.
        const std::filesystem::path plugin = testPlugin("plain-stack");
        Driver user({widgets::pathText(plugin)});
        const QString report = reportWithSourceIn(user, user.path("gone"));
        const QString copy = user.path("stack.cpp");
        writeText(copy, QByteArray::fromStdString(sourceText("resources/examples/stack.cpp")));
        std::filesystem::last_write_time(widgets::pathOf(copy),
                                         std::filesystem::last_write_time(plugin) - std::chrono::hours(1));
        user.restart({report});
        user.click("Locate…");
        user.chooseFile(copy);
        QVERIFY(cursorText(user).contains("WHITTLE_CHECK"));

        user.restart({report});
        QVERIFY(cursorText(user).contains("WHITTLE_CHECK"));
        QVERIFY(!user.tryFind("sourceNote"));
        writeText(copy, "// Rewritten.");
        QVERIFY(user.find<widgets::Banner>("sourceNote").text().startsWith("Changed since the build."));
        QCOMPARE(shownFile(user).text, "// Rewritten.");
    }

    void anInstalledExampleFindsItsSourceAmongTheDocuments()
    {
        Driver user;
        const QString plugin = user.path("lib/whittle/examples/stack.so");
        const QString source = user.path("share/doc/whittle/examples/stack.cpp");
        QVERIFY(QDir().mkpath(QFileInfo(plugin).path()) && QDir().mkpath(QFileInfo(source).path()));
        writeText(source, QByteArray::fromStdString(sourceText("resources/examples/stack.cpp")));
        // The plugin is made to name a tree that does not exist, as if it had been built elsewhere.
        const QByteArray built = sourcePath("resources/examples").c_str();
        writeText(plugin, contentOf(example("stack")).replace(built, "/?" + built.mid(2)));
        user.restartWithExamples(QFileInfo(plugin).path());
        user.clickRow("Examples", "stack");
        user.awaitVerdict("clear");
        user.find<widgets::SourceView>();
        QCOMPARE(shownFile(user).path, QFileInfo(source).canonicalFilePath());
    }
};

QTEST_MAIN(ExplorerSourceTest)
#include "explorer_source_test.moc"
