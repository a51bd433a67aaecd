#include "confirm_stage.hpp"

#include "campaign/confirm/recurrence.hpp"

namespace whittle::engine {

namespace {

TraceResult recordOriginal(FoundFailure& found, FailureRecord& record, FailureTracer& tracer)
{
    try {
        TraceResult traced = found.traced ? std::move(*found.traced) : tracer.traceOriginal(found.execution.tape);
        record.setOriginal(traced, found.violation());
        return traced;
    } catch (const Interrupted&) {
        record.setOriginal(tracer.traceAfterStop(found.execution.tape), found.violation());
        record.save();
        throw;
    }
}

/// Moves the case to a heap on which it fails as it did when it was found. If there is none, but its first trace
/// failed in another way, that way takes the place of the first: stale memory can show as any kind of failure.
void settleHeap(const TestContext& context, FoundFailure& found, FailureRecord& record, FailureTracer& tracer,
                TraceResult& traced)
{
    Tape& tape = found.execution.tape;
    const bool recurred = failsAs(traced.trace.violation, found.violation());
    const bool hasFixedHeaps = traced.execution.tape.heap == tape.heap;
    if (!hasFixedHeaps)
        tape.heap = HeapLayout::System;
    if (recurred && (!hasFixedHeaps || tape.heap != HeapLayout::System))
        return;
    if (hasFixedHeaps) {
        if (const auto failing = findFailingHeap(context, tape, found.violation(), tracer.timeout.current())) {
            tape.heap = failing->tape.heap;
            // The trace of a case from a file keeps the steps after the failing one, which its tape has lost.
            if (recurred)
                traced.trace.input.heap = tape.heap;
            else
                traced = tracer.traceOriginal(tape);
            return;
        }
    }
    const bool failedOtherwise = !recurred && traced.trace.violation && !isHang(*traced.trace.violation);
    if (failedOtherwise && context.setup.usesWorkers()) {
        record.addOtherWay(found.violation());
        found.execution = traced.execution;
    } else {
        tape.heap = HeapLayout::System;
    }
}

} // namespace

bool confirmFailure(const TestContext& context, FoundFailure& found, FailureRecord& record, FailureTracer& tracer)
{
    Tape& tape = found.execution.tape;
    const bool choosesHeap = !tape.concurrent() && !found.alreadyShrunk;
    if (found.traced && tape.heap != HeapLayout::System)
        record.setHeapDependence(HeapDependence::Contents);
    if (choosesHeap && !found.traced && tape.heap == HeapLayout::System)
        tape.heap = HeapLayout::Ascending;
    TraceResult traced = recordOriginal(found, record, tracer);
    record.failure().shrinking.finished = found.alreadyShrunk;
    if (found.savedAs.empty() && (traced.trace.violation || !isHang(found.violation())))
        record.save();
    record.publisher().enter(Stage::Confirming);

    if (choosesHeap)
        settleHeap(context, found, record, tracer, traced);
    const Seconds timeout = tracer.timeout.current();
    RecurrenceResult result = measureRecurrence(context, tape, found.violation(), timeout, traced);
    // A fixed heap that does not make the failure reliable is of no use.
    if (choosesHeap && result.recurrence.flaky() && tape.heap != HeapLayout::System) {
        Tape plain = tape;
        plain.heap = HeapLayout::System;
        TraceResult plainTrace = tracer.traceOriginal(plain);
        if (auto there = measureRecurrence(context, plain, found.violation(), timeout, plainTrace);
            there.recurrence.failures > 0) {
            tape = std::move(plain);
            traced = std::move(plainTrace);
            result = std::move(there);
        }
    }
    record.failure().recurrence = result.recurrence;
    for (const Violation& way : result.otherWays)
        record.addOtherWay(way);

    Violation& target = *found.execution.violation;
    const bool recurred = failsAs(traced.trace.violation, target);
    // A replay can fail sooner than the run did. Shrinking starts from what is shown as the original.
    if (recurred && traced.trace.violation->step < target.step && !tape.concurrent()) {
        target.step = traced.trace.violation->step;
        tape = traced.execution.tape;
        // If chance decides, the longer case may have failed every time only because it had more chances.
        if (!result.recurrence.flaky() && !result.recurrence.varies)
            if (const Recurrence shorter = measureRecurrence(context, tape, target, timeout, traced).recurrence;
                shorter.flaky())
                record.failure().recurrence = shorter;
    }
    const Violation firstWay = target;
    target.standsForAny = result.recurrence.varies;
    const HeapDependence dependence =
        recurred ? heapDependenceOf(context, tape, target, timeout) : HeapDependence::None;
    record.setHeapDependence(dependence);
    record.setOriginal(traced, firstWay);
    if (dependence != HeapDependence::None && !found.alreadyShrunk)
        record.save();
    if (result.recurrence.varies)
        record.addOtherWay(firstWay);
    return result.recurrence.failures > 0;
}

} // namespace whittle::engine
