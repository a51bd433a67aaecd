#include "same_bug.hpp"

#include "core/display/pairing.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

/// References are equal if their makers have the same position, since the two cases have ids of their own.
bool sameValue(const Value& left, const Case& leftCase, const Value& right, const Case& rightCase)
{
    const auto positionIn = [](const Case& input, const Value& reference) {
        return std::ranges::find(input.steps, reference.asRef(), &Step::id) - input.steps.begin();
    };
    if (left.kind() == Value::Kind::Ref && right.kind() == Value::Kind::Ref)
        return positionIn(leftCase, left) == positionIn(rightCase, right);
    return left == right;
}

/// Returns how many steps the two cases share at their start.
std::size_t sharedSteps(const Case& left, const Case& right)
{
    const auto sameField = [&](const Field& one, const Field& other) {
        return sameValue(one.value, left, other.value, right);
    };
    const auto sameStep = [&](const Step& one, const Step& other) {
        return one.command == other.command && std::ranges::equal(one.args, other.args, sameField);
    };
    if (left.start != right.start)
        return 0;
    return static_cast<std::size_t>(std::ranges::mismatch(left.steps, right.steps, sameStep).in1 - left.steps.begin());
}

/// Returns true if the model and the SUT agree at the start, and part within the first `steps` steps.
bool statesPartWithin(const Trace& trace, std::size_t steps)
{
    const Pairing pairing(trace);
    return steps < trace.frames.size() && !pairing.statesDiffer(trace.frames[0]) &&
           pairing.statesDiffer(trace.frames[steps]);
}

/// The same steps go wrong in both, and each failure only looks at the damage in its own way.
bool shareTheirCause(const Failure& one, const Failure& other)
{
    const Case& left = one.shrunk.input;
    const Case& right = other.shrunk.input;
    const std::size_t shared = sharedSteps(left, right);
    if (shared == 0)
        return false;
    if (statesPartWithin(one.shrunk, shared) && statesPartWithin(other.shrunk, shared))
        return true;
    if (left.steps.size() != shared + 1 || right.steps.size() != shared + 1)
        return false;
    // One shared step is often just what both commands need before they can run at all.
    const bool sameCheck = one.violation.place == other.violation.place && one.violation.where != other.violation.where;
    return sameCheck || (shared > 1 && left.steps.back().command != right.steps.back().command);
}

/// `earlier` fails before the last step of `later`, or is hidden at that step by an invariant that is checked first.
bool hides(const TestContext& context, const Failure& later, const Failure& earlier)
{
    const std::size_t length = later.shrunk.input.steps.size();
    const std::size_t earlierLength = earlier.shrunk.input.steps.size();
    TestRunner runner = context.runner();
    Case input = later.shrunk.input;
    if (earlierLength > 0 && earlierLength + 1 == length) {
        input.steps.pop_back();
        return failsAs(runner.trace({.test = context.test, .input = input}).trace.violation, earlier.violation);
    }
    if (earlierLength != length || later.violation.kind != ViolationKind::Invariant)
        return false;
    const std::vector<InvariantInfo>& invariants = context.info().invariants;
    const auto position =
        std::ranges::find(invariants, later.violation.where, &InvariantInfo::name) - invariants.begin();
    const Tape tape = runner.trace({.test = context.test, .input = input}).execution.tape;
    const ReplayRequest request{
        .test = context.test, .tape = tape, .ignoredInvariant = static_cast<std::uint32_t>(position)};
    return failsAs(runner.replay(request).violation, earlier.violation);
}

} // namespace

bool showSameBug(const TestContext& context, const Failure& one, const Failure& other)
{
    const auto isSettled = [](const Failure& failure) {
        return failure.shrinking.finished && !failure.recurrence.flaky() && branchCount(failure.shrunk.input) == 0;
    };
    if (!isSettled(one) || !isSettled(other))
        return false;
    // Misused memory can show in any way, crashes included.
    const bool bothMisuseMemory =
        one.shrunk.input.heap != HeapLayout::System && other.shrunk.input.heap != HeapLayout::System;
    if (!bothMisuseMemory && !(isFailedCheck(one.violation) && isFailedCheck(other.violation)))
        return false;
    return shareTheirCause(one, other) || hides(context, one, other) || hides(context, other, one);
}

} // namespace whittle::engine
