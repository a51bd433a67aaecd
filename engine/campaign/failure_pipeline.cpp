#include "campaign/failure_pipeline.hpp"

#include "campaign/confirm.hpp"
#include "campaign/shrink_stage.hpp"

#include <algorithm>
#include <deque>

namespace whittle::engine {

namespace {

/// Traces the case as it was found, and records it. After a stop it records what it can, and throws Interrupted.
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

/// Replays the failure to learn how reliably it recurs, and records that. Returns false if it never did.
bool confirm(const TestContext& context, FoundFailure& found, FailureRecord& record, FailureTracer& tracer)
{
    const Violation& target = found.violation();
    const Tape& tape = found.execution.tape;
    TraceResult traced = recordOriginal(found, record, tracer);
    const bool recurredAtOnce = failsAs(traced.trace.violation, target);
    record.failure().shrinking.finished = found.alreadyShrunk;
    if ((recurredAtOnce || !isHang(target)) && found.savedAs.empty())
        record.save();
    record.publisher().enter(Stage::Confirming);

    const Recurrence recurrence = measureRecurrence(context, tape, target, tracer.timeout.current(), traced);
    record.failure().recurrence = recurrence;
    if (!recurredAtOnce)
        record.setOriginal(traced, target);
    // A replay can fail sooner than the run did. Shrinking starts from what is shown as the original.
    if (failsAs(traced.trace.violation, target) && traced.trace.violation->step < target.step && !tape.concurrent()) {
        found.execution.violation->step = traced.trace.violation->step;
        found.execution.tape = std::move(traced.execution.tape);
    }
    return recurrence.failures > 0;
}

/// Takes one failure through every stage. Returns the other failures that shrinking met.
std::vector<Execution> processOne(const TestContext& context, Publisher& publisher, FoundFailure found)
{
    FailureRecord record(context, publisher, found);
    FailureTracer tracer(context, found.violation());
    if (isHang(found.violation()))
        tracer.timeout.fitToSteps(publisher.test().statistics);

    if (confirm(context, found, record, tracer)) {
        ShrinkStage shrinking(context, found, record, tracer);
        if (shrinking.run())
            record.finish(found, shrinking.evidence());
        else
            record.withdrawAsUnconfirmedHang(found);
        return shrinking.evidence().others;
    }
    if (isHang(found.violation())) {
        record.withdrawAsUnconfirmedHang(found);
        return {};
    }
    record.failure().recurrence.needsEarlierRuns =
        found.run > 0 && recursAfterEarlierRuns(context, publisher.test().parameters, found.run, found.violation());
    record.failure().shrinking.finished = true;
    record.finish(found, {});
    return {};
}

bool isReported(const TestReport& test, const Violation& violation)
{
    return std::ranges::any_of(test.failures, [&](const Failure& known) {
        return sameFailure(known.violation, violation) || failsAs(known.original.violation, violation);
    });
}

} // namespace

void processFailure(const TestContext& context, Publisher& publisher, FoundFailure found)
{
    constexpr std::size_t mostOtherFailures = 8;
    const std::uint64_t run = found.run;
    std::deque<FoundFailure> waiting;
    waiting.push_back(std::move(found));
    for (std::size_t processed = 0; !waiting.empty() && processed <= mostOtherFailures; waiting.pop_front()) {
        FoundFailure& next = waiting.front();
        if (next.savedAs.empty() && isReported(publisher.test(), next.violation()))
            continue;
        ++processed;
        for (Execution& other : processOne(context, publisher, std::move(next)))
            waiting.push_back({.execution = std::move(other), .run = run, .metWhileShrinking = true});
    }
}

} // namespace whittle::engine
