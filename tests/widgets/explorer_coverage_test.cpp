#include "driver.hpp"
#include "support/paths.hpp"

#include <QComboBox>
#include <QXmlStreamReader>

using namespace whittle::testing;
using whittle::widgets::ChartView;

namespace {

ChartView& chart(const Driver& user)
{
    return user.find<ChartView>();
}

void awaitCases(const Driver& user)
{
    await("the cases", [&] { return user.find<QLabel>("casesProgress").text().endsWith('.'); });
}

void clickSpot(const Driver& user, ChartView::Spot spot)
{
    QCoreApplication::processEvents();
    QTest::mouseClick(chart(user).viewport(), Qt::LeftButton, {}, chart(user).areaOf(spot).center().toPoint());
    awaitCases(user);
}

double sum(const std::vector<double>& values)
{
    return std::accumulate(values.begin(), values.end(), 0.0);
}

} // namespace

/// The charts, and the way from them to cases.
class ExplorerCoverageTest : public QObject {
    Q_OBJECT

private slots:
    void theChartFillsInWhileTheRunGoesOnUntilItIsStopped()
    {
        const Driver user({example("stack-fixed")});
        user.type("Seconds", "600");
        user.press(Qt::Key_F5);
        user.clickTab("Chart", "Commands");
        const auto commandsRun = [&] { return sum(chart(user).chart().series.at(2).values); };
        await("a first count", [&] { return commandsRun() > 0; });
        await("a higher count", [&, first = commandsRun()] { return commandsRun() > first; });
        QCOMPARE(chart(user).chart().categories, QStringList({"push", "pop", "clear"}));
        QVERIFY(user.window().running());
        user.click("Stop");
        user.awaitIdle();
        QVERIFY2(user.status().startsWith("Stopped after"), qPrintable(user.status()));
    }

    void aCommandThatNeverRanAndAMissedLabelStandOut()
    {
        const Driver user({gallery()});
        user.type("Runs", "200");
        user.run("wide");
        user.awaitBanner("Command \"never\" never ran");
        user.clickTab("Chart", "Commands");
        QCOMPARE(chart(user).chart().categories.size(), 60);
        QCOMPARE(chart(user).chart().notes.at(0).text, "✗ never ran");
        QVERIFY(chart(user).areaOf({59, 0}).isEmpty());
        for (int i = 0; i < 60; ++i)
            QTest::keyClick(&chart(user), Qt::Key_Down);
        QVERIFY(chart(user).areaOf({59, 0}).height() >= chart(user).fontMetrics().height());
        QVERIFY(chart(user).accessibleDescription().startsWith("set59\nRan: "));

        user.clickTab("Chart", "Labels");
        QCOMPARE(chart(user).chart().notes.at(2).text, "✗ only 0%");
        user.clickTab("Chart", "States");
        QCOMPARE(sum(chart(user).chart().series.at(2).values), 0);
        QVERIFY(sum(chart(user).chart().series.at(1).values) > 0);
        user.clickTab("Chart", "Lengths");
        QCOMPARE(sum(chart(user).chart().series.at(1).values), 200);
    }

    void everyChartLeadsToAsManyCasesAsItCounted()
    {
        const Driver user({gallery()});
        user.type("Runs", "60");
        user.run("wide");
        for (const auto& [name, category, runsSeries] : {std::tuple("Lengths", 10, 1), {"Labels", 1, 2}}) {
            user.press(QKeySequence("Ctrl+2"));
            user.clickTab("Chart", name);
            const double counted = chart(user).chart().series.at(runsSeries).values.at(category);
            clickSpot(user, {category, 0});
            QVERIFY(counted > 0);
            QCOMPARE(user.rows("Cases").size(), static_cast<int>(counted));
        }
        for (const char* name : {"Commands", "Time", "Arguments", "States"}) {
            user.press(QKeySequence("Ctrl+2"));
            user.clickTab("Chart", name);
            clickSpot(user, {1, 0});
            const QStringList commands = user.rows("Cases", 4);
            QVERIFY2(!commands.isEmpty() && commands.size() < 60, name);
        }
        user.click("Show all runs");
        awaitCases(user);
        QCOMPARE(user.rows("Cases").size(), 60);
    }

    void aCellOpensACaseThatHasItsTransition()
    {
        const Driver user({example("stack-fixed")});
        user.type("Runs", "50");
        user.run();
        user.clickTab("Chart", "Transitions");
        clickSpot(user, {2, 1});
        QCOMPARE(user.rows("Cases").size(), 0); // a pop is blocked after a clear

        user.press(QKeySequence("Ctrl+2"));
        clickSpot(user, {1, 2});
        user.press(Qt::Key_Return);
        user.awaitVerdict("Passes");
        QVERIFY(user.steps().join(' ').contains(QRegularExpression(R"(pop\(\) → true clear)")));
    }

    void aChangedWeightHoldsForTheNextRunBesideThePreviousOne()
    {
        const Driver user({example("stack-fixed")});
        user.type("Runs", "100");
        user.run();
        user.clickTab("Chart", "Commands");
        const std::vector<double> before = chart(user).chart().series.at(0).values;
        user.type("Weight of clear", "0");
        user.click("Run with these weights");
        user.awaitIdle();
        QCOMPARE(chart(user).chart().series.at(0).values.at(2), 0);
        QCOMPARE(chart(user).chart().series.back().values, before);
        user.click("Reset Weights");
        user.run();
        QCOMPARE(chart(user).chart().series.at(0).values, before);
    }

    void chartsSaveAsPngSvgAndCsvWithNamesAsText()
    {
        const Driver user({gallery()});
        user.run("<h1>awkward</h1>");
        user.press(QKeySequence("Ctrl+2"));
        for (const QString name : {"Commands", "Transitions"}) {
            user.clickTab("Chart", name);
            for (const QString suffix : {"png", "svg", "csv"}) {
                user.trigger("Save Chart as " + suffix.toUpper());
                user.chooseFile(user.path(name + '.' + suffix));
                user.awaitBanner(name + '.' + suffix);
            }
            const QImage picture(user.path(name + ".png"));
            QVERIFY(picture.width() > 400 && !picture.allGray());
            QXmlStreamReader svg(contentOf(user.path(name + ".svg")));
            QString words;
            while (!svg.atEnd())
                words += svg.readNext() == QXmlStreamReader::Characters ? svg.text().toString() : QString();
            QVERIFY(!svg.hasError());
            QVERIFY(words.contains("<script>"));
            QVERIFY(contentOf(user.path(name + ".csv")).contains("\r\n\"'=1+1\","));
        }
    }

    void aLineOfCodeLeadsToAShortCaseThatRunsIt()
    {
        const Driver user({QString::fromStdString(testPlugin("guarded"))});
        user.type("Runs", "3000");
        user.run("out of reach");
        user.clickTab("Chart", "Code");
        user.clickRow("Files and functions", "systems.hpp");
        user.press(Qt::Key_Right);
        QVERIFY(user.rows("Files and functions").join('\n').contains("never ran"));

        await("the source", [&] {
            user.press(QKeySequence("Ctrl+G"));
            return user.tryFind("Go to line") != nullptr;
        });
        user.type("Go to line", "15");
        user.press(Qt::Key_Return);
        user.click("Open a short case");
        user.awaitVerdict("Passes");
        QVERIFY(user.steps().last().startsWith("configure(key=1592594996"));
    }

    void theGraphJoinsLabelledStatesByTheirCommands()
    {
        const Driver user({gallery()});
        user.type("Runs", "60");
        user.run("wide");
        user.press(QKeySequence("Ctrl+2"));
        user.clickTab("Chart", "Graph");
        await("the layout", [&] { return !chart(user).areaOf({0, 0}).isEmpty(); });
        clickSpot(user, {0, 0});
        QVERIFY(!user.rows("Cases").isEmpty());
    }

    void aTestInWhichNoCommandRunsLeavesEveryPageStanding()
    {
        const Driver user({gallery()});
        user.type("Runs", "20");
        user.run("stuck");
        user.press(QKeySequence("Ctrl+2"));
        for (const char* name : {"Transitions", "States", "Arguments", "Labels", "Time", "Commands"}) {
            user.clickTab("Chart", name);
            QTest::keyClick(&chart(user), Qt::Key_Down);
            QVERIFY(!chart(user).grab().isNull());
            QVERIFY2(chart(user).chart().categories == QStringList{"never"} || !chart(user).chart().whenEmpty.isEmpty(),
                     name);
        }
    }
};

QTEST_MAIN(ExplorerCoverageTest)
#include "explorer_coverage_test.moc"
