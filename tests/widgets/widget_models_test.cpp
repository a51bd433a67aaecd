#include "widgets/failure/step_model.hpp"
#include "widgets/state/state_model.hpp"

#include <QAbstractItemModelTester>
#include <QTest>

#include <random>

using namespace whittle::engine;
using namespace whittle::widgets;
using Kind = Value::Kind;

namespace {

Value numbers(Kind kind, std::initializer_list<int> items)
{
    std::vector<Value> values;
    for (const int item : items)
        values.push_back(Value::integer(item));
    return Value::container(kind, values);
}

Value randomValue(std::mt19937& random, int depth)
{
    constexpr std::array kinds{Kind::List, Kind::Set, Kind::Map, Kind::Tuple};
    const auto choice = random() % (depth == 0 ? 4 : 12);
    if (choice < 4)
        return std::array{Value(), Value::integer(random() % 3), Value::string("a"),
                          Value::textual(Kind::Opaque, "T")}[choice];
    std::vector<Value> items(random() % 5);
    for (Value& item : items)
        item = randomValue(random, depth - 1);
    if (choice < 10)
        return Value::container(kinds[choice % 4], items);
    Fields fields;
    for (const Value& item : items)
        fields.push_back({std::to_string(fields.size() + choice), item});
    return Value::record(fields);
}

void showStates(StateModel& model, const ShownState& left, const ShownState& right)
{
    Trace trace;
    trace.frames.resize(2);
    trace.frames[0].model = left.before;
    trace.frames[0].sut = right.before;
    trace.frames[1].model = left.now;
    trace.frames[1].sut = right.now;
    model.setTree(
        std::make_shared<StateTree>(ShownStates{.states = {left, right}, .pairing = std::make_shared<Pairing>(trace)}));
}

QStringList entries(const StateModel& model, int column)
{
    QStringList texts;
    const QModelIndex root = model.index(0, 0);
    for (int row = 0; row < model.rowCount(root); ++row)
        texts << model.index(row, column, root).data(Qt::AccessibleTextRole).toString().replace('\n', " | ");
    return texts;
}

void readAll(const StateModel& model, const QModelIndex& parent)
{
    for (int row = 0; row < model.rowCount(parent); ++row) {
        const QModelIndex child = model.index(row, 0, parent);
        QVERIFY(child.data(cellRole).isValid() && child.siblingAtColumn(1).data(cellRole).isValid());
        QCOMPARE(model.hasChildren(child), model.rowCount(child) > 0);
        for (const QModelIndex& cell : {child, child.siblingAtColumn(1)})
            if (const std::optional<EntryPlace> place = model.placeOf(cell))
                QVERIFY(model.placeOf(model.indexOf(*place)) == place);
        readAll(model, child);
    }
}

} // namespace

class WidgetModelsTest : public QObject {
    Q_OBJECT

private slots:
    void statesCompareAsAPersonWould()
    {
        const Comparison plain;
        QVERIFY(!plain.differ(numbers(Kind::Set, {1, 2, 3}), numbers(Kind::List, {3, 1, 2})));
        QVERIFY(!plain.differ(numbers(Kind::Map, {1, 10, 2, 20}), numbers(Kind::Map, {2, 20, 1, 10})));
        QVERIFY(plain.differ(numbers(Kind::Map, {1, 10, 2, 20}), numbers(Kind::Map, {2, 10, 1, 20})));
        QVERIFY(plain.differ(numbers(Kind::Set, {1, 1, 2}), numbers(Kind::Set, {1, 2, 2})));
        QVERIFY(plain.differ(numbers(Kind::List, {1, 2}), numbers(Kind::List, {2, 1})));
        QVERIFY(!plain.differ(Value::integer(2), numbers(Kind::List, {7, 8})));
        QVERIFY(!plain.differ(Value::integer(2), Value::textual(Kind::Opaque, "Store")));
        QVERIFY(!plain.differ(Value::record({{"size", Value::integer(1)}}),
                              Value::record({{"capacity", Value::integer(8)}, {"size", Value::integer(1)}})));
    }

    void aReferenceComparesAsItsResult()
    {
        Trace trace;
        trace.input.steps.push_back({StepId{5}, "open", {}, 0});
        trace.frames.resize(2);
        trace.frames[1].result = Value::integer(3);
        const Value model = Value::container(Kind::Map, {Value::ref(StepId{5}), Value::integer(9)});
        QVERIFY(!Comparison(trace).differ(model, numbers(Kind::Map, {3, 9})));
        QVERIFY(Comparison(trace).differ(model, numbers(Kind::Map, {3, 0})));
    }

    void mapsLineUpByKeyWithChangesAndDifferencesMarked()
    {
        StateModel model;
        showStates(model, {numbers(Kind::Map, {1, 10, 2, 21, 3, 30}), numbers(Kind::Map, {1, 10, 2, 20})},
                   {numbers(Kind::Map, {2, 21, 1, 10}), numbers(Kind::Map, {2, 20, 1, 10})});
        QCOMPARE(entries(model, 0), QStringList({"1: 10", "2: 21 | was 20", "3: 30 | new"}));
        QCOMPARE(entries(model, 1), QStringList({"1: 10", "2: 21 | was 20", "absent | ≠"}));
    }

    void whatOnlyOneSideRemovedSharesARowWithWhatTheOtherKept()
    {
        const Value before = numbers(Kind::Map, {1, 10, 2, 20});
        StateModel model;
        showStates(model, {numbers(Kind::Map, {2, 20}), before}, {numbers(Kind::Map, {1, 10}), before});
        QCOMPARE(entries(model, 0), QStringList({"2: 20", "1: 10 | removed"}));
        QCOMPARE(entries(model, 1), QStringList({"2: 20 | removed | ≠", "1: 10 | ≠"}));
    }

    void takingTheHeadOfAQueueMarksOnlyTheHead()
    {
        StateModel model;
        showStates(model, {numbers(Kind::List, {2, 3}), numbers(Kind::List, {1, 2, 3})}, {});
        QCOMPARE(entries(model, 0), QStringList({"[0] 2", "[1] 3", "[0] 1 | removed"}));
    }

    void anyFourStatesMakeASoundModel()
    {
        std::mt19937 random(1);
        StateModel model;
        const QAbstractItemModelTester tester(&model);
        for (int round = 0; round < 400; ++round) {
            const Value now = randomValue(random, 3);
            const Value other = randomValue(random, 3);
            QVERIFY(!Comparison().differ(now, now));
            showStates(model, {now, randomValue(random, 3)}, {round % 4 == 0 ? now : other, randomValue(random, 3)});
            readAll(model, {});
        }
    }

    void aConcurrentCaseStepsInTheAcceptedOrderAndThenTheStuckCall()
    {
        auto trace = std::make_shared<Trace>();
        for (const int thread : {0, 1, 1, 1, 2})
            trace->input.steps.push_back(
                {static_cast<StepId>(trace->input.steps.size() + 1), "call", {}, static_cast<std::uint8_t>(thread)});
        trace->violation.emplace().kind = ViolationKind::NotLinearizable;
        trace->linearization = {Linearization::Outcome::NotLinearizable, {5, 2}, 3, {}};
        StepModel model;
        const QAbstractItemModelTester tester(&model);
        model.setListing({trace});
        std::vector<std::size_t> numbers(model.rowCount());
        for (int row = 0; row < model.rowCount(); ++row)
            numbers[row] = model.rowAt(row).number;
        QCOMPARE(numbers, (std::vector<std::size_t>{0, 1, 5, 2, 3, 4}));
        QVERIFY(model.violationRow() == 4);
    }

    void editsKeepIdsUniqueAndThreadsInOrder()
    {
        std::mt19937 random(1);
        Draft draft;
        for (const std::uint8_t thread : std::array<std::uint8_t, 6>{0, 0, 1, 1, 2, 2})
            draft.all.steps.push_back({static_cast<StepId>(draft.all.steps.size() + 1), "call", {}, thread});
        const Draft start = draft;
        for (int edit = 0; edit < 2000; ++edit) {
            if (edit % 20 == 0 || draft.all.steps.empty())
                draft = start;
            const auto any = [&] { return draft.all.steps[random() % draft.all.steps.size()].id; };
            const StepId step = any();
            const std::array<std::function<void()>, 5> edits = {
                [&] { insertStep(draft, step, "call"); }, [&] { deleteStep(draft, step); },
                [&] { moveStep(draft, step, any()); }, [&] { nudgeStep(draft, step, random() % 2 == 0 ? 1 : -1); },
                [&] { toggleStep(draft, step); }};
            edits[random() % edits.size()]();
            std::set<StepId> ids;
            for (const Step& each : draft.all.steps)
                QVERIFY(ids.insert(each.id).second);
            QVERIFY(std::ranges::is_sorted(draft.all.steps, {}, &Step::thread));
            QCOMPARE(enabledCase(draft).steps.size() + draft.disabled.size(), ids.size());
        }
    }
};

QTEST_MAIN(WidgetModelsTest)
#include "widget_models_test.moc"
