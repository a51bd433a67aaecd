#include "campaign/pipeline/failure_tracer.hpp"

#include "campaign/timed_stop.hpp"

namespace whittle::engine {

FailureTracer::FailureTracer(const TestContext& context, Violation first)
    : timeout(context.setup.settings.stepTimeout), context_(context), first_(std::move(first))
{
}

TraceResult FailureTracer::trace(const Tape& tape, Seconds stepTimeout, Symbols symbols)
{
    const auto began = std::chrono::steady_clock::now();
    TestRunner runner = context_.runner(symbols);
    runner.timeout = stepTimeout;
    // The traces that a report shows must owe nothing to earlier runs, even if that means making the fixtures again.
    if (symbols == Symbols::Yes)
        runner.discardWorker();
    TraceResult traced = runner.trace({.test = context_.test, .input = tape});
    lastDuration_ = std::chrono::steady_clock::now() - began;
    // The message of a hang names the timeout, and should name the user's rather than a shortened one.
    if (isHang(first_) && traced.trace.violation && isHang(*traced.trace.violation))
        traced.trace.violation->message = first_.message;
    return traced;
}

TraceResult FailureTracer::traceOriginal(const Tape& tape)
{
    for (;;) {
        TraceResult traced = trace(tape, timeout.current(), Symbols::Yes);
        const std::optional<Violation>& violation = traced.trace.violation;
        const bool hungEarlier = violation && isHang(*violation) && violation->step < first_.step;
        if (!hungEarlier || timeout.isFull() || traced.execution.tape.concurrent())
            return traced;
        timeout.lengthen(4);
    }
}

TraceResult FailureTracer::traceAfterStop(const Tape& tape) const
{
    const TimedStop moment(Seconds{1}, {});
    TestRunner runner = context_.runner();
    runner.stop = moment.token();
    runner.timeout = timeout.current();
    if (isHang(first_)) {
        Violation hang = first_;
        hang.step = std::min(hang.step, static_cast<std::uint32_t>(tape.steps.size()));
        runner.timeout = std::min(runner.timeout, Seconds{0.5});
        return runner.traceUntilHang(context_.test, tape, hang);
    }
    return runner.trace({.test = context_.test, .input = tape});
}

} // namespace whittle::engine
