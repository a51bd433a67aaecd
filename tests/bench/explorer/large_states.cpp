// Measures the window's stalls on large states and long traces.
#include "driver.hpp"
#include "measures.hpp"
#include "support/states.hpp"
#include "widgets/common/text.hpp"

#include <QPlainTextEdit>

#include <numeric>
#include <random>
#include <thread>

namespace whittle::testing {
namespace {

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

} // namespace

void measureLargeStates()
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

} // namespace whittle::testing
