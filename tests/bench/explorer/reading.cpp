// Measures how soon the window has the states that it reads from debug information.
#include "driver.hpp"
#include "measures.hpp"
#include "support/paths.hpp"
#include "widgets/common/text.hpp"

namespace whittle::testing {
namespace {

using widgets::FailurePage;

QString pluginNamed(const std::string& name)
{
    return widgets::pathText(testPlugin(name));
}

/// Returns the milliseconds that pass until the selected step has its states, and until all the steps have.
std::pair<double, double> timeToStates(const Driver& user)
{
    const auto& page = user.find<FailurePage>();
    QElapsedTimer clock;
    clock.start();
    await("the selected state", [&] { return !page.shownTrace().frames.at(page.selectedStep()).unread; });
    const double selected = millisecondsOf(clock);
    await("all the states", [&] { return !needsReading(page.shownTrace(), engine::Reading::Objects); });
    return {selected, millisecondsOf(clock)};
}

void openCase(const Driver& user, const std::string& test, const std::string& command,
              const std::vector<engine::Fields>& steps)
{
    engine::Replay replay;
    replay.test = test;
    for (const engine::Fields& arguments : steps)
        replay.input.steps.push_back({static_cast<engine::StepId>(replay.input.steps.size() + 1), command, arguments});
    static int opened = 0;
    const std::string file = "case-" + std::to_string(++opened) + ".json";
    engine::writeFile(file, engine::replayJson(replay));
    const auto* page = user.tryFind<FailurePage>();
    const QString before = page ? page->shownCase().key : QString();
    user.window().open({QString::fromStdString(file)});
    await("the case", [&] {
        page = user.tryFind<FailurePage>();
        return page && page->shownCase().key != before && page->shownTrace().frames.size() == steps.size() + 1;
    });
}

void openPuts(const Driver& user, int count)
{
    std::vector<engine::Fields> steps;
    steps.reserve(count);
    for (int i = 0; i < count; ++i)
        steps.push_back({{"key", engine::Value::string(std::string(1, static_cast<char>('a' + i * 7 % 5)))},
                         {"value", engine::Value::integer(i)}});
    openCase(user, "lru", "put", steps);
}

/// The two take turns, so that a change in the machine's load reaches both.
void measureVerdict()
{
    std::array<std::vector<double>, 2> times;
    for (int round = 0; round < 14; ++round) {
        Driver user;
        user.settings().setValue("states/readsDebugInfo", round % 2 == 1);
        user.restart({pluginNamed("private-state")});
        user.clickRow("Tests", "lru");
        user.type("Seed", "1");
        QElapsedTimer clock;
        clock.start();
        user.press(Qt::Key_F5);
        user.awaitIdle();
        times.at(round % 2).push_back(millisecondsOf(clock));
    }
    const double ratio = median(times[1]) / median(times[0]);
    printRow("From F5 to the verdict and the shrunk steps, against reading turned off",
             QString::asprintf("%.2f (medians of 7: %.0f ms, %.0f ms)", ratio, median(times[1]), median(times[0])),
             "no later, within 5%", ratio <= 1.05);
}

void measureShortTrace()
{
    std::vector<double> first;
    std::vector<double> afterEdit;
    for (int round = 0; round < 5; ++round) {
        const Driver user({pluginNamed("private-state")});
        openPuts(user, 10);
        first.push_back(timeToStates(user).second);
        user.clickStep(2);
        for (int edit = 1; edit <= 4; ++edit) {
            QElapsedTimer clock;
            clock.start();
            QTest::keyClick(&user.find<QTreeView>("Steps"), Qt::Key_Space);
            await("the edited trace", [&] { return !user.find<FailurePage>().shownTrace().frames.empty(); });
            user.awaitStates();
            afterEdit.push_back(millisecondsOf(clock));
        }
    }
    printTimes("States of 10 steps after the verdict, with the start of gdb", first, "within 2 s", 2000);
    printTimes("States of 10 steps after an edit", afterEdit, "within 0.5 s", 500);
}

/// `open` shows a case of the given size. Its first call only starts gdb.
void measureGrowth(const QString& what, const std::string& plugin, int size,
                   const std::function<void(const Driver&, int)>& open)
{
    const Driver user({pluginNamed(plugin)});
    open(user, 1);
    user.awaitStates();
    open(user, size / 10);
    const double smaller = timeToStates(user).second;
    user.awaitStates();
    const StallMeter meter;
    open(user, size);
    const auto [selected, whole] = timeToStates(user);
    user.awaitStates();
    printRow(what + ", against a tenth of that",
             QString::asprintf("%.1f (%.0f ms, %.0f ms; the selected step after %.0f ms)", whole / smaller, whole,
                               smaller, selected),
             "linear: 12 or less", whole <= 12 * smaller);
    meter.print("reading " + what.toLower());
}

} // namespace

void measureReading()
{
    measureVerdict();
    measureShortTrace();
    measureGrowth("10 states of 10,000 elements", "damage", 10'000, [](const Driver& user, int size) {
        openCase(user, "large", "fill", std::vector<engine::Fields>(10, {{"count", engine::Value::integer(size)}}));
    });
    measureGrowth("A trace of 1,000 steps", "private-state", 1'000, openPuts);
}

} // namespace whittle::testing
