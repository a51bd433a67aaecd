// Measures the real window, driven by key events.
// Arguments choose among: stall states reading speed step edit memory.
#include "driver.hpp"
#include "measures.hpp"
#include "support/paths.hpp"
#include "widgets/common/text.hpp"

#include <QProcess>

using namespace whittle;
using namespace whittle::testing;

namespace {

void startRun(const Driver& user, const QString& test, int seconds)
{
    user.clickRow("Tests", test);
    user.type("Seconds", QString::number(seconds));
    user.press(Qt::Key_F5);
}

/// Measures from before F5 until the result is drawn.
void measureStall(const QString& what, const QString& plugin, const QString& test, const QString& chart = {})
{
    const Driver user({plugin});
    user.type("Seconds", "1");
    if (!chart.isEmpty()) {
        user.run(test);
        user.clickTab("Chart", chart);
    }
    user.clickRow("Tests", test);
    user.type("Seconds", "10");
    QTest::qWait(200);

    StallMeter meter;
    QTest::keyClick(&user.window(), Qt::Key_F5);
    user.awaitIdle();
    QTest::qWait(300);
    meter.print(what);
}

double speedIn(const QString& file)
{
    const auto report = std::get<engine::Report>(engine::readDocument(widgets::pathOf(file)));
    return static_cast<double>(report.tests.at(0).statistics.steps) / report.tests.at(0).seconds.count();
}

/// The two take turns, so that a change in the machine's load reaches both.
void measureSpeed()
{
    const Driver user({example("stack-fixed")});
    std::vector<double> ratios;
    std::vector<double> speeds;
    for (int round = 0; round < 7; ++round) {
        QProcess command;
        command.start(
            widgets::pathText(buildPath("bin/whittle")),
            {"run", example("stack-fixed"), "--seed", "1", "--time", "3", "--jobs", "1", "--report", "c.json"});
        command.waitForFinished();
        user.type("Jobs", "1");
        user.type("Seconds", "3");
        user.run();
        const QString saved = user.path(QString("window-%1.json").arg(round));
        user.press(QKeySequence::Save);
        user.chooseFile(saved);
        user.awaitBanner(saved);
        speeds.push_back(speedIn(saved));
        ratios.push_back(speeds.back() / speedIn("c.json"));
    }
    printRow("Engine speed with the window open, against the command line",
             QString::asprintf("%.2f (median of 7 pairs, %.2f to %.2f; %.1f M commands/s)", median(ratios),
                               std::ranges::min(ratios), std::ranges::max(ratios), median(speeds) / 1e6),
             "0.9 or more", median(ratios) >= 0.9);
}

/// Layouts are posted, and so is the painting that they ask for.
void finishDrawing()
{
    for (int round = 0; round < 3; ++round) {
        QCoreApplication::sendPostedEvents();
        QCoreApplication::processEvents();
    }
}

void measureStep(const QString& what, const std::string& test, const std::string& command, const std::string& argument,
                 int length, int values)
{
    const Driver user({gallery()});
    engine::Replay replay;
    replay.test = test;
    for (int i = 1; i <= length; ++i)
        replay.input.steps.push_back(
            {static_cast<engine::StepId>(i), command, {{argument, engine::Value::integer(i * 7919 % values)}}, 0});
    engine::writeFile("case.json", engine::replayJson(replay));
    user.window().open({"case.json"});
    user.awaitVerdict("Passes");
    const int count = std::min(length, 200);
    auto& list = user.find<QTreeView>("Steps");
    list.setCurrentIndex(list.model()->index(length - count, 0));
    QTest::qWait(200);

    const auto& title = user.find<QLabel>("statesTitle");
    std::vector<double> times;
    for (int i = 0; i < count; ++i) {
        QElapsedTimer clock;
        clock.start();
        QTest::keyClick(&list, Qt::Key_F10);
        await("the states",
              [&] { return title.text() == "States after step " + widgets::countText(user.currentStep()); });
        finishDrawing();
        times.push_back(millisecondsOf(clock));
        QTest::qWait(20);
    }
    if (user.currentStep() != length)
        throw std::runtime_error("the steps were not walked");
    printTimes("One step forward: " + what, times, "under 16 ms", 16);
}

void measureEdit()
{
    const Driver user({example("stack")});
    user.run();
    user.clickStep(2);
    auto& list = user.find<QTreeView>("Steps");
    const auto& card = user.find<widgets::VerdictCard>();
    std::vector<double> times;
    for (int edit = 0; edit < 40; ++edit) {
        QTest::qWait(50);
        QElapsedTimer clock;
        clock.start();
        QTest::keyClick(&list, Qt::Key_Space);
        const widgets::Tone expected = edit % 2 == 0 ? widgets::Tone::Good : widgets::Tone::Bad;
        await("the verdict", [&] { return card.verdict().tone == expected; });
        finishDrawing();
        times.push_back(millisecondsOf(clock));
    }
    printTimes("An edit to its new verdict, on the stack", times, "under 100 ms", 100);
}

double residentMiB()
{
    const QByteArray status = contentOf("/proc/self/status");
    return status.mid(status.indexOf("VmRSS:") + 6).simplified().split(' ').first().toDouble() / 1024;
}

void measureMemory()
{
    const Driver user({example("stack-fixed")});
    startRun(user, "stack", 620);
    const auto after = [&](std::chrono::minutes time) {
        QEventLoop loop;
        QTimer::singleShot(time, Qt::PreciseTimer, &loop, &QEventLoop::quit);
        loop.exec();
        if (!user.window().running())
            throw std::runtime_error("the run ended early");
        return residentMiB();
    };
    const double first = after(std::chrono::minutes(1));
    const double tenth = after(std::chrono::minutes(9));
    printRow("The window's memory after ten minutes of running, against one",
             QString::asprintf("%.3f (%.1f MiB, %.1f MiB)", tenth / first, tenth, first), "within 1.1 times",
             tenth <= 1.1 * first);
}

} // namespace

int main(int argc, char** argv)
{
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    const QStringList known = {"memory", "stall", "states", "reading", "speed", "step", "edit"};
    const QStringList chosen = argc > 1 ? QApplication::arguments().mid(1) : known;
    if (!std::ranges::all_of(chosen, [&](const QString& name) { return known.contains(name); })) {
        std::fprintf(stderr, "usage: bench-explorer [%s]...\n", qPrintable(known.join(" | ")));
        return 2;
    }
    std::printf("The explorer at 1280x720, on Qt's %s platform\n\n| Measure | Figure | Target | |\n|---|---|---|---|\n",
                qPrintable(QApplication::platformName()));
    // First, so that no memory freed by another measure can hide growth.
    if (chosen.contains("memory"))
        measureMemory();
    if (chosen.contains("stall")) {
        measureStall("the passing stack", example("stack-fixed"), "stack");
        measureStall("a failure and its shrinking", example("stack"), "stack");
        measureStall("a chart of 60 commands", gallery(), "wide", "Commands");
        measureStall("a heat map of 60 commands", gallery(), "wide", "Transitions");
    }
    if (chosen.contains("states"))
        measureLargeStates();
    if (chosen.contains("reading"))
        measureReading();
    if (chosen.contains("speed"))
        measureSpeed();
    if (chosen.contains("step")) {
        measureStep("a trace of 10,000 steps", "wide", "set1", "value", 10'000, 10);
        measureStep("states of 10,000 elements", "large", "bump", "at", 80, 10'000);
    }
    if (chosen.contains("edit"))
        measureEdit();
}
