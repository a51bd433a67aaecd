#include "core/display/changes.hpp"
#include "core/display/folding.hpp"
#include "export/html_parts.hpp"
#include "support/states.hpp"

#include <QTest>

#include <random>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

using Lists = std::vector<std::pair<std::vector<int>, std::vector<int>>>;

/// The model is a list, and the SUT holds one as `data_`, beside a member with one of `counters` at each step.
Trace listTrace(const Lists& lists, const std::vector<int>& counters = {})
{
    std::vector<std::pair<Value, Value>> states;
    for (const auto& [model, sut] : lists)
        states.emplace_back(
            listOf(model),
            Value::record({{"data_", listOf(sut)}, {"n_", number(counters.empty() ? 77 : counters[states.size()])}}));
    return traceOf(states);
}

QString said(const Trace& trace)
{
    return QString::fromStdString(comparisonText(trace, Pairing(trace)));
}

const QString nothing = "Nothing in the model and the SUT could be compared.";

} // namespace

class StateComparisonTest : public QObject {
    Q_OBJECT

private slots:
    void aMissedMoveShowsThroughAPimplAndAReversedList()
    {
        QCOMPARE(said(cacheTrace()), "Model and SUT first differ after step 3. Compared capacity against "
                                     "impl_.capacity_, items against impl_.order_ (reversed).");
    }

    void aLostEntryIsADifference()
    {
        QCOMPARE(said(listTrace({{{}, {}}, {{1}, {1}}, {{1, 2}, {1, 2}}, {{1, 2, 3}, {1, 2}}})),
                 "Model and SUT first differ after step 3. Compared the model against data_.");
    }

    void rightContainersOfOtherOrdersNeverDiffer()
    {
        std::mt19937 random(1);
        for (int round = 0; round < 400; ++round) {
            std::vector<int> model;
            std::vector<int> sut;
            Lists lists(1);
            const bool heap = round % 2 == 0;
            for (int step = 0; step <= round % 13; ++step) {
                if (sut.empty() || random() % 3 != 0) {
                    sut.push_back(model.emplace_back(static_cast<int>(random() % 9)));
                } else {
                    model.erase(std::ranges::find(model, sut.front()));
                    sut.front() = sut.back();
                    sut.pop_back();
                }
                if (heap)
                    std::ranges::make_heap(sut);
                lists.emplace_back(model, sut);
            }
            QVERIFY2(said(listTrace(lists)).startsWith("No difference"), qPrintable(said(listTrace(lists))));
        }
    }

    void spareSlotsAreNotCompared()
    {
        QCOMPARE(said(listTrace({{{}, {0, 0}}, {{0}, {0, 0}}, {{0, 0}, {0, 0}}})), nothing);
        QCOMPARE(said(listTrace({{{}, {}}, {{5}, {5, 0, 0, 0}}})), nothing);
        const Lists queue = {{{}, {}}, {{1}, {1}}, {{1, 2}, {1, 2}}, {{2}, {1, 2}}};
        QCOMPARE(said(listTrace(queue, {0, 0, 0, 1})), nothing);
        QCOMPARE(said(listTrace(queue, {0, 1, 2, 1})), nothing);
        QVERIFY(said(listTrace(queue)).contains("after step 3"));
    }

    void twoMembersOfTheShapeAreNotCompared()
    {
        const auto stacks = [](const std::vector<int>& in, const std::vector<int>& out) {
            return Value::record({{"in_", listOf(in)}, {"out_", listOf(out)}});
        };
        QCOMPARE(
            said(traceOf(
                {{listOf({}), stacks({}, {})}, {listOf({1, 2}), stacks({1, 2}, {})}, {listOf({2}), stacks({}, {2})}})),
            nothing);
    }

    void aNameThatMeansSomethingElseIsLeftOut()
    {
        const auto states = [](int size, int counted) {
            return std::pair(Value::record({{"capacity", number(3)}, {"size", number(size)}}),
                             Value::record({{"m_capacity", number(4)}, {"m_size", number(counted)}}));
        };
        QCOMPARE(said(traceOf({states(0, 0), states(1, 2)})),
                 "Model and SUT first differ after step 1. Compared size against m_size. Could not compare capacity.");
    }

    void entriesMatchInAnyOrderDespiteExtraFields()
    {
        const auto plain = [](int key) { return Value::record({{"key", number(key)}}); };
        const auto stamped = [](int key) {
            return Value::record({{"stamp_", number(9 * key)}, {"key_", number(key)}});
        };
        const Value model = Value::list({plain(1), plain(2), plain(3)});
        QVERIFY(!Comparison().differ(model, Value::list({stamped(2), stamped(3), stamped(1)}), ItemOrder::Any));
        QVERIFY(Comparison().differ(model, Value::list({stamped(2), stamped(4), stamped(1)}), ItemOrder::Any));
    }

    void aLinkChangesOnlyWithItsTarget()
    {
        const auto state = [](const std::vector<int>& items, const char* target) {
            return Value::record({{"items", listOf(items)}, {"at", Value::textual(Value::Kind::Link, target)}});
        };
        const Value before = state({7}, "items[0]");
        const auto same = [&](const Value& now) {
            return Changes(now, before).same(*now.field("at"), *before.field("at"));
        };
        QVERIFY(same(state({8, 7}, "items[1]")));
        QVERIFY(!same(state({7, 8}, "items[1]")));
        QVERIFY(!same(state({7}, "items[5]")));
        const Value map = Value::container(Value::Kind::Map, {Value::string("a]"), listOf({1, 2})});
        for (const EntryPath& path : {EntryPath{0}, EntryPath{1}, EntryPath{1, 1}})
            QVERIFY(linkTarget(map, Value::textual(Value::Kind::Link, pathText(map, path))) == path);
    }

    void theLastChangeFollowsAnItemThatShifts()
    {
        const std::vector<Value> states = {listOf({1}), listOf({1, 2}), listOf({1, 5}), listOf({1, 5, 3}),
                                           listOf({5, 3})};
        QCOMPARE(lastChange(states, {0}).state, 2U);
        QCOMPARE(lastChange(states, {0}).path, EntryPath{1});
        QCOMPARE(lastChange(std::span(states).first(3), {1}).state, 1U);
    }

    void foldsCoverEveryEntryOnce()
    {
        std::mt19937 random(1);
        for (unsigned round = 1; round < 200; ++round) {
            std::vector<FoldEntry> entries(random() % 2000);
            for (FoldEntry& entry : entries)
                entry = {random() % round == 0, random() % (round % 30 + 1) != 0};
            const std::vector<Stretch> rows = foldEntries(entries);
            QVERIFY(rows.size() < 110);
            std::size_t next = 0;
            for (const Stretch& row : rows) {
                QCOMPARE(row.first, next);
                for (; next < row.first + row.count; ++next)
                    QVERIFY(row.kind != Stretch::Kind::Unmarked || !entries[next].marked);
            }
            QCOMPARE(next, entries.size());
        }
    }

    void thePageFoldsItsWayToALateDifference()
    {
        std::vector<int> items(4096);
        const Value zeros = listOf(items);
        items[4000] = 42;
        const Trace trace = traceOf({{zeros, zeros}, {zeros, listOf(items)}});
        const QString html =
            QString::fromStdString(stateHtml(&Frame::sut, trace.frames[1], trace.frames[0], {}, Pairing(trace)));
        QVERIFY(html.contains("[0] to [3999] all"));
        QVERIFY(html.contains(R"(42<span class="mark changed">changed</span><span class="mark differs">)"));
        QVERIFY(html.size() < 1000);
    }
};

QTEST_GUILESS_MAIN(StateComparisonTest)
#include "state_comparison_test.moc"
