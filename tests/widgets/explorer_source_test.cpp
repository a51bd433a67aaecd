#include "driver.hpp"
#include "support/paths.hpp"
#include "widgets/common/text.hpp"
#include "widgets/source/source_view.hpp"

#include <QAbstractItemModelTester>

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
        Driver user({example("stack")});
        const QString report = reportWithSourceIn(user, user.path("gone"));
        const QString copy = user.path("stack.cpp");
        writeText(copy, QByteArray::fromStdString(sourceText("resources/examples/stack.cpp")));
        std::filesystem::last_write_time(
            widgets::pathOf(copy), std::filesystem::last_write_time(examplePlugin("stack")) - std::chrono::hours(1));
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
