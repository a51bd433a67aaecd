// Measures the real window, driven by key events. Arguments choose among: stall states speed step edit memory.
#include "driver.hpp"
#include "support/paths.hpp"
#include "support/states.hpp"
#include "widgets/common/text.hpp"

#include <QElapsedTimer>
#include <QPlainTextEdit>
#include <QProcess>

#include <cstdio>
#include <ctime>
#include <numeric>
#include <random>
#include <thread>

using namespace whittle;
using namespace whittle::testing;

namespace {

double millisecondsOf(const QElapsedTimer& clock)
{
    return static_cast<double>(clock.nsecsElapsed()) / 1e6;
}

/// Unlike the wall clock, this leaves out the time that other programs had the cores.
double threadMilliseconds()
{
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) * 1e3 + static_cast<double>(now.tv_nsec) / 1e6;
}

double median(std::vector<double> values)
{
    std::ranges::sort(values);
    return values[values.size() / 2];
}

void printRow(const QString& measure, const QString& figure, const char* target, bool met)
{
    std::printf("| %s | %s | %s | %s |\n", qPrintable(measure), qPrintable(figure), target, met ? "met" : "MISSED");
    std::fflush(stdout);
}

void printTimes(const QString& measure, const std::vector<double>& times, const char* target, double limit)
{
    const double worst = std::ranges::max(times);
    printRow(measure, QString::asprintf("median %.1f ms, worst of %zu %.1f ms", median(times), times.size(), worst),
             target, worst < limit);
}

void startRun(const Driver& user, const QString& test, int seconds)
{
    user.clickRow("Tests", test);
    user.type("Seconds", QString::number(seconds));
    user.press(Qt::Key_F5);
}

/// Measures the longest gap between the ticks of a 1 ms timer, for as long as it lives.
class StallMeter {
public:
    StallMeter()
    {
        timer_.setTimerType(Qt::PreciseTimer);
        QObject::connect(&timer_, &QTimer::timeout, [this] { tick(); });
        gap_.start();
        timer_.start(1);
    }

    /// Names what the window does from now on, so that the result can say when it worked longest.
    void begin(const QString& activity) { activity_ = ", " + activity; }

    void print(const QString& what) const
    {
        printRow("Longest stall: " + what,
                 QString::asprintf("%.0f ms (%.0f ms of work%s)", longest_, busiest_, qPrintable(busiestActivity_)),
                 "under 50 ms", longest_ < 50);
    }

private:
    void tick()
    {
        longest_ = std::max(longest_, millisecondsOf(gap_));
        const double now = threadMilliseconds();
        if (now - worked_ > busiest_) {
            busiest_ = now - worked_;
            busiestActivity_ = activity_;
        }
        worked_ = now;
        gap_.start();
    }

    QTimer timer_;
    QElapsedTimer gap_;
    double longest_ = 0;
    double busiest_ = 0;
    double worked_ = threadMilliseconds();
    QString activity_;
    QString busiestActivity_;
};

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

using States = std::pair<engine::Value, engine::Value>;

/// Each step changes one number. At the last two steps the SUT has one wrong.
States numberStates(int size, int step, bool wrong)
{
    std::vector<int> items(size);
    std::iota(items.begin(), items.end(), 0);
    items[step * 7919 % size] = -step;
    const engine::Value model = listOf(items);
    items[size / 2] += wrong ? 1 : 0;
    return {model, listOf(items)};
}

/// The model is an ordered map, and the SUT holds a hash table, whose order is different at each step.
States tableStates(int size, int step, bool wrong)
{
    using engine::Value;
    const auto table = [&](const std::vector<int>& keys, int spoiled) {
        std::vector<Value> items;
        for (const int key : keys)
            items.insert(items.end(), {Value::string("key" + std::to_string(key)), number(key == spoiled ? -1 : key)});
        return Value::container(Value::Kind::Map, std::move(items));
    };
    std::vector<int> keys(size);
    std::iota(keys.begin(), keys.end(), step);
    const Value model = table(keys, -1);
    std::ranges::shuffle(keys, std::mt19937(step));
    return {model, Value::record({{"table_", table(keys, wrong ? size / 2 + step : -1)}})};
}

/// The SUT has the model's structs in reverse, and an index of links to them. Each step evicts one.
States cacheStates(int size, int step, bool wrong)
{
    using engine::Value;
    const auto entry = [](int key, int value) {
        return Value::record({{"key", number(key)}, {"value", number(value)}});
    };
    std::vector<Value> items;
    std::vector<Value> order;
    std::vector<Value> index;
    for (int i = 0; i < size; ++i) {
        const int key = step + size - 1 - i;
        items.push_back(entry(step + i, 0));
        order.push_back(entry(key, wrong && i == size / 2 ? 1 : 0));
        index.insert(index.end(),
                     {number(key), Value::textual(Value::Kind::Link, "order_[" + std::to_string(i) + ']')});
    }
    return {Value::record({{"items", Value::list(items)}}),
            Value::record({{"order_", Value::list(order)}, {"index_", Value::container(Value::Kind::Map, index)}})};
}

/// Opens a report, gives its trace fuller states twice, and then steps, finds, pins and looks back.
void measureStates(const QString& what, States (*statesAt)(int, int, bool), int size, int length)
{
    const auto makeTrace = [&] {
        std::vector<States> states;
        for (int step = 0; step <= length; ++step)
            states.push_back(statesAt(size, step, step >= length - 1));
        return traceOf(states);
    };
    const Driver user;
    // The window gets its traces from other threads. One made here would be freed into this thread's own heap.
    std::array<engine::Trace, 2> fuller;
    std::thread([&] {
        engine::Report report;
        engine::TestReport& test = report.tests.emplace_back();
        test.test.name = "large";
        test.test.hasModel = true;
        test.status = engine::Status::Failed;
        engine::Failure& failure = test.failures.emplace_back();
        failure.shrunk = makeTrace();
        failure.violation = *failure.shrunk.violation;
        engine::writeFile("report.json", engine::reportJson(report));
        for (engine::Trace& trace : fuller) {
            trace = makeTrace();
            for (engine::Frame& frame : trace.frames)
                frame.sutMembers = engine::Value::record({{"raw_", *frame.sut}});
        }
    }).join();
    const auto settle = [] {
        // An answer from the background can start more work there.
        for (int round = 0; round < 3; ++round) {
            await("the work on the states", [] { return QThreadPool::globalInstance()->activeThreadCount() == 0; });
            QTest::qWait(10);
        }
    };
    const auto press = [&](const char* keys) {
        user.press(QKeySequence(keys));
        settle();
    };
    settle();

    StallMeter meter;
    meter.begin("opening");
    user.window().open({"report.json"});
    auto& page = user.find<widgets::FailurePage>();
    const auto& difference = *page.findChild<QAction*>("First Difference");
    await("the comparison", [&] { return difference.isEnabled(); });
    settle();
    meter.begin("taking fuller states");
    for (engine::Trace& trace : fuller) {
        page.updateStates(trace);
        trace = {};
        settle();
    }
    meter.begin("stepping");
    press("F8");
    if (user.currentStep() != length - 1)
        throw std::runtime_error("the difference was not found");
    for (const char* keys : {"F9", "F9", "F10", "Alt+Home", "F10", "Alt+End"})
        press(keys);
    for (int step = 0; step < length; ++step) {
        user.press(Qt::Key_F9);
        QTest::qWait(2);
    }
    press("Alt+End");
    meter.begin("finding");
    press("Ctrl+F");
    user.type("Find", QString::number(size - 7));
    await("the search", [&] { return user.find<QLabel>("matchCount").text().contains(" of "); });
    press("F3");
    press("Escape");
    meter.begin("pinning");
    press("Ctrl+P");
    meter.begin("looking back");
    press("Ctrl+L");
    meter.begin("showing members");
    for (const char* keys : {"Ctrl+M", "Alt+End", "F9"})
        press(keys);
    meter.begin("showing the output");
    user.clickTab("Pages", "Output");
    await("the output", [&] { return user.find<QPlainTextEdit>("Output").toPlainText().contains("Model:"); });
    settle();
    meter.print(what);
}

void measureStates()
{
    for (const int size : {10'000, 100'000}) {
        const QString count = widgets::countText(size);
        measureStates("a list of " + count + " numbers", numberStates, size, 4);
        measureStates("a hash table of " + count + " entries", tableStates, size, 4);
        measureStates("a cache of " + count + " structs and links", cacheStates, size, 4);
    }
    measureStates("1,000 steps with lists of 1,000 numbers", numberStates, 1000, 1000);
    measureStates("1,000 steps with caches of 100 structs", cacheStates, 100, 1000);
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
    const QStringList known = {"memory", "stall", "states", "speed", "step", "edit"};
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
        measureStall("a chart of 60 commands", gallery(), "wide");
        measureStall("a heat map of 60 commands", gallery(), "wide", "Transitions");
    }
    if (chosen.contains("states"))
        measureStates();
    if (chosen.contains("speed"))
        measureSpeed();
    if (chosen.contains("step")) {
        measureStep("a trace of 10,000 steps", "wide", "set1", "value", 10'000, 10);
        measureStep("states of 10,000 elements", "large", "bump", "at", 80, 10'000);
    }
    if (chosen.contains("edit"))
        measureEdit();
}
