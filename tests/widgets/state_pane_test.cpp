#include "driver.hpp"
#include "support/states.hpp"
#include "widgets/failure/failure_page.hpp"
#include "widgets/state/state_view.hpp"

#include <QAbstractItemModelTester>
#include <QLineEdit>
#include <QSignalSpy>

#include <numeric>

using namespace whittle::engine;
using namespace whittle::testing;
using namespace whittle::widgets;

namespace {

/// A failure page that shows a trace made by hand.
class Page : public FailurePage {
public:
    explicit Page(const Trace& trace)
    {
        TestInfo test;
        test.hasModel = true;
        setTest(test, Plugin::Absent);
        setShownCase({.key = "key", .trace = std::make_shared<Trace>(trace)});
        for (QAction* action : menuActions())
            if (action)
                addAction(action);
        resize(1080, 620);
        show();
        activateWindow();
        await("the window", [this] { return isActiveWindow(); });
    }

    StateView& tree() const { return *findChild<StateView*>(); }
    QString label(const char* name) const { return findChild<QLabel*>(name)->text(); }
    QString difference() const { return findChild<QAction*>("First Difference")->iconText(); }
    QString chosen() const { return tree().chosen().data().toString(); }
    void press(const QKeySequence& keys) { QTest::keySequence(focusWidget() ? focusWidget() : this, keys); }

    void find(const QString& text)
    {
        press(QKeySequence("Ctrl+F"));
        QTest::keyClicks(focusWidget(), text);
        await("the search", [this] { return label("matchCount") != "Looking…"; });
    }

    QStringList rows(int column) const
    {
        QStringList texts;
        for (QModelIndex row = tree().model()->index(0, 0); row.isValid(); row = tree().indexBelow(row))
            texts << row.siblingAtColumn(column).data(Qt::AccessibleTextRole).toString().replace('\n', " | ");
        return texts;
    }

    QStringList pinned() const
    {
        QStringList texts;
        const StepModel& steps = *findChild<StepModel*>();
        for (int row = 0; row < steps.rowCount(); ++row)
            texts << steps.index(row).data(Qt::AccessibleTextRole).toString().section('\n', -1);
        return texts;
    }
};

/// The SUT's entry in the middle goes wrong at the only step.
Trace longTrace(int length)
{
    std::vector<int> items(length);
    std::iota(items.begin(), items.begin() + length * 3 / 4, 0);
    const Value right = listOf(items);
    items[length / 2] = -1;
    return traceOf({{right, right}, {right, listOf(items)}});
}

} // namespace

class StatePaneTest : public QObject {
    Q_OBJECT

private slots:
    void pairedMembersShareARow()
    {
        Page page(cacheTrace());
        const QAbstractItemModelTester tester(page.tree().model());
        QCOMPARE(page.difference(), "First difference: step 3");
        QVERIFY(page.label("stateNotes").contains("items against impl_.order_ (reversed)"));
        page.press(Qt::Key_F8);
        page.press(Qt::Key_F9);
        QVERIFY(!page.rows(sutColumn).join(' ').contains("≠"));
        QCOMPARE(page.rows(modelColumn).mid(4, 2),
                 QStringList({R"([0] {key: "a", value: 0})", R"([1] {key: "b", value: 0} | new)"}));
        QCOMPARE(page.rows(sutColumn).mid(4, 2),
                 QStringList({R"([1] {key: "a", value: 0})", R"([0] {key: "b", value: 0} | new)"}));
        QVERIFY(page.rows(sutColumn).contains(R"("a": -> impl_.order_[1] {key: "a", value: 0})"));
    }

    void aLargeStateOpensAtItsDifferenceAndFindsInsideFolds()
    {
        Page page(longTrace(100'000));
        await("the comparison", [&] { return page.rows(sutColumn).value(0).contains("differs"); });
        QCOMPARE(page.difference(), "First difference: step 1");
        QCOMPARE(
            page.rows(sutColumn).mid(3),
            QStringList({"[2] 2", "[3…49998] 49,996 unchanged", "[49999] 49999", "[50000] -1 | was 50000 | ≠",
                         "[50001] 50001", "[50002…74999] 24,998 unchanged", "[75000…99999] all 0 | 25,000 items"}));
        page.find("31415");
        QCOMPARE(page.label("matchCount"), "1 of 2");
        page.press(Qt::Key_F3);
        QCOMPARE(page.chosen(), "[31415] 31415");
        QCOMPARE(page.tree().chosen().column(), sutColumn);
        QVERIFY(page.tree().viewport()->rect().contains(page.tree().visualRect(page.tree().chosen())));
        QVERIFY(page.rows(sutColumn).size() < 250);
        page.find("absent");
        QCOMPARE(page.label("matchCount"), "Not found");
    }

    void nothingIsCalledUnchangedAtTheStart()
    {
        Page page(longTrace(100));
        page.press(Qt::Key_F9);
        QVERIFY(page.rows(sutColumn).contains("[3…99] 97 more"));
    }

    void largeStatesFollowTheLatestStepWithTheirPinsAndLastChanges()
    {
        std::vector<int> items(30'000);
        std::vector<std::pair<Value, Value>> states;
        for (const int step : {0, 1, 2, 3}) {
            items[std::size_t{7000} * step] = step;
            states.emplace_back(listOf(items), listOf(items));
        }
        Page page(traceOf(states));
        for (const char* keys : {"Alt+Home", "F10", "F10"})
            page.press(QKeySequence(keys));
        await("the states", [&] { return page.label("statesTitle") == "States after step 2"; });
        QVERIFY(page.rows(sutColumn).contains("[14000] 2 | was 0"));

        page.tree().reveal(EntryPlace{.path = {7000}});
        page.press(QKeySequence("Ctrl+P"));
        await("the pinned values", [&] { return page.pinned().join(' ') == "0 1 1 1"; });
        page.press(QKeySequence("Ctrl+L"));
        await("the last change", [&] { return page.label("statesTitle") == "States after step 1"; });
        QCOMPARE(page.selectedStep(), 1U);
        QCOMPARE(page.chosen(), "[7000] 1");
    }

    void aLinkLeadsToItsEntryAndThatToItsLastChange()
    {
        Page page(cacheTrace());
        page.find("ORDER_[1]");
        page.press(Qt::Key_Escape);
        page.press(Qt::Key_Return);
        QCOMPARE(page.chosen(), R"([1] {key: "c", value: 0})");
        page.press(QKeySequence("Ctrl+L"));
        QCOMPARE(page.selectedStep(), 4U);
        QCOMPARE(page.chosen(), R"([0] {key: "c", value: 0})");
    }

    void aPinShowsBesideEveryStep()
    {
        Page page(cacheTrace());
        page.tree().reveal(EntryPlace{.column = modelColumn, .path = {1, 0, 0}});
        page.press(QKeySequence("Ctrl+P"));
        QCOMPARE(page.label("pinNames"), "Pinned: Model items[0].key");
        QCOMPARE(page.pinned().join(' '), R"(– "a" "a" "b" "b" "a" "c")");
        page.press(QKeySequence("Ctrl+P"));
        QVERIFY(page.findChild<StepModel*>()->pins().empty());
    }

    void fullerStatesArriveWithoutMovingTheUser()
    {
        Trace full = cacheTrace();
        Trace bare = full;
        const char* reason = "Lru: build with -g to see its members";
        for (Frame& frame : bare.frames) {
            frame.sut = Value::textual(Value::Kind::Opaque, reason);
            frame.unread = true;
        }
        Page page(bare);
        QCOMPARE(page.difference(), "Nothing could be compared");
        QCOMPARE(page.label("stateNotes"), QString("SUT: ") + reason);
        page.setReadingStates(true);
        QCOMPARE(page.rows(sutColumn).first(), "reading its members…");
        page.press(Qt::Key_F9);
        page.find("\"d\"");
        page.press(QKeySequence("Ctrl+P"));
        const QStringList pinned = page.pinned();
        const QSignalSpy wanted(&page, &FailurePage::membersWanted);
        page.press(QKeySequence("Ctrl+M"));
        QCOMPARE(wanted.size(), 1);

        full.frames[5].sutMembers = Value::record({{"raw_", number(1)}});
        page.updateStates(full);
        page.setReadingStates(false);
        QCOMPARE(page.selectedStep(), 5U);
        QCOMPARE(page.chosen(), R"(key: "d")");
        QCOMPARE(page.pinned(), pinned);
        QCOMPARE(page.label("matchCount"), "1 of 3");
        QCOMPARE(page.rows(sutColumn).last(), "raw_: 1");
        QCOMPARE(page.difference(), "First difference: step 3");
    }
};

QTEST_MAIN(StatePaneTest)
#include "state_pane_test.moc"
