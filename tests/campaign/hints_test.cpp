#include "campaign/pipeline/hints.hpp"
#include "support/states.hpp"

#include <QTest>

using namespace whittle::engine;

namespace {

using Hints = std::vector<std::string>;

Value listOf(std::size_t size)
{
    return Value::list(std::vector<Value>(size, Value::integer(0)));
}

/// Returns a shrunk failure of an invariant after three steps.
Failure threeSteps()
{
    Failure failure;
    failure.violation.kind = ViolationKind::Invariant;
    failure.shrinking.finished = true;
    failure.recurrence.failures = 1;
    failure.shrunk.frames.resize(4);
    for (std::uint32_t number = 1; number <= 3; ++number) {
        Step& step = failure.shrunk.input.steps.emplace_back();
        step.id = StepId{number};
        step.command = "open";
    }
    return failure;
}

Hints hintsOf(const Failure& failure)
{
    return hintsFor({}, failure, {}, HeapDependence::None);
}

} // namespace

class HintsTest : public QObject {
    Q_OBJECT

private slots:
    void theLengthComesLast()
    {
        Failure failure = threeSteps();
        failure.hints = hintsOf(failure);
        addHint(failure, "Better.");
        QCOMPARE(failure.hints, (Hints{"Better.", "It needs 3 steps to build up its state."}));
    }

    void sizesCountOnlyIfTheyWereEqualAtTheStart()
    {
        Failure failure = threeSteps();
        std::vector<Frame>& frames = failure.shrunk.frames;
        frames[0].model = frames[0].sut = frames[3].model = listOf(0);
        frames[3].sut = listOf(2);
        QVERIFY(hintsOf(failure).at(0).starts_with("The SUT ends with 2 items and the model with 0"));
        frames[0].sut = listOf(2);
        QCOMPARE(hintsOf(failure).size(), 1U);
    }

    void aDifferenceIsNamedOnlyIfItComesBeforeTheFailingStep()
    {
        Failure failure;
        failure.recurrence.failures = 1;
        failure.shrunk = whittle::testing::cacheTrace();
        failure.violation = *failure.shrunk.violation;
        QCOMPARE(hintsOf(failure), Hints{"Model and SUT first differ after step 3, before the step that fails: items "
                                         "against impl_.order_ (reversed)."});
        failure.violation.step = 3;
        QCOMPARE(hintsOf(failure), Hints{});
    }

    void aDifferenceOfWholeStatesNamesNoMemberAndOneAtTheStartIsNoEvidence()
    {
        const Value one = Value::integer(1);
        const Value two = Value::integer(2);
        Failure failure;
        failure.recurrence.failures = 1;
        failure.violation.step = 3;
        failure.shrunk = whittle::testing::traceOf({{one, one}, {two, two}, {one, two}, {one, two}});
        QCOMPARE(hintsOf(failure), Hints{"Model and SUT first differ after step 2, before the step that fails."});
        failure.shrunk.frames[0].sut = two;
        QCOMPARE(hintsOf(failure), Hints{});
    }

    void usingAResultIsNoEvidenceButAReusedNumberIs()
    {
        Failure failure = threeSteps();
        failure.shrunk.input.steps[2].args = {{"from", Value::ref(StepId{1})}, {"to", Value::ref(StepId{2})}};
        failure.shrunk.frames[1].result = Value::integer(3);
        failure.shrunk.frames[2].result = Value::integer(4);
        QCOMPARE(hintsOf(failure).size(), 1U);
        failure.shrunk.frames[2].result = Value::integer(3);
        QVERIFY(hintsOf(failure).at(0).find("are both 3") != std::string::npos);
    }
};

QTEST_APPLESS_MAIN(HintsTest)
#include "hints_test.moc"
