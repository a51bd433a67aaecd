#include "worker/trace_builder.hpp"

#include <algorithm>

namespace whittle::engine {

TraceBuilder::TraceBuilder(const TestInfo& test, const Case* written) : test_(test), written_(written)
{
    if (written)
        trace_.input = *written;
}

void TraceBuilder::add(const TraceEvent& event, const std::string& output)
{
    std::vector<Frame>& frames = trace_.frames;
    if (event.kind == TraceEvent::Kind::Done) {
        if (event.number < frames.size()) {
            frames[event.number] = event.frame;
            keepOutput(frames[event.number], output);
        }
        return;
    }
    if (event.number == 0) {
        trace_ = {};
        trace_.input = written_ ? *written_ : Case{};
        trace_.input.start = event.step.args;
        outputBytes_ = 0;
    } else if (event.number != frames.size()) {
        return;
    } else if (event.number <= trace_.input.steps.size()) {
        trace_.input.steps[event.number - 1] = event.step;
    } else {
        trace_.input.steps.push_back(event.step);
    }
    frames.push_back(event.frame);
}

void TraceBuilder::addOutput(const std::string& output)
{
    if (!trace_.frames.empty())
        trace_.frames.back().output += output;
}

void TraceBuilder::keepOutput(Frame& frame, const std::string& output)
{
    outputBytes_ += output.size();
    if (!output.empty())
        frame.output = outputBytes_ <= limits::traceOutputBytes ? output : "[truncated: the case printed too much]\n";
}

Trace TraceBuilder::finish(const TraceReply& ending)
{
    const Tape& ran = ending.execution.tape;
    trace_.violation = ending.execution.violation;
    trace_.refusal = ending.refusal;
    trace_.linearization = ending.linearization;
    trace_.finalSut = ending.finalSut;
    // A step that died while its arguments were drawn has sent no event.
    for (std::size_t i = trace_.input.steps.size(); i < ran.steps.size(); ++i)
        trace_.input.steps.push_back(
            {ran.steps[i].id, test_.commands.at(ran.steps[i].command).name, {}, ran.steps[i].thread});
    // A case as it was written keeps even the faults that met no call.
    for (std::size_t i = 0; i < trace_.input.steps.size(); ++i) {
        if (written_ && i < written_->steps.size())
            trace_.input.steps[i].fault = written_->steps[i].fault;
        else if (i < ran.steps.size())
            trace_.input.steps[i].fault = ran.steps[i].fault;
    }
    if (trace_.violation)
        trace_.frames.resize(std::max(trace_.frames.size(),
                                      std::min<std::size_t>(trace_.violation->step, trace_.input.steps.size()) + 1));
    if (ran.concurrent() && (trace_.violation || !written_)) {
        trace_.input.scheduled = ran.scheduled;
        trace_.input.schedule = ran.schedule;
    }
    if (!written_)
        trace_.input.heap = ran.heap;
    addChecks();
    return std::move(trace_);
}

void TraceBuilder::addChecks()
{
    const std::optional<Violation>& violation = trace_.violation;
    for (std::size_t number = 0; number < trace_.frames.size(); ++number) {
        const Step* step = number > 0 ? &trace_.input.steps[number - 1] : nullptr;
        if (step && step->thread != 0)
            break;
        const bool here = violation && violation->step == number;
        const Phase phase = here ? violation->phase : Phase::Idle;
        // Checks pass until the one that failed, and those after it never ran.
        const bool diedBefore = phase != Phase::Idle && phase < Phase::Postcondition;
        Verdict verdict = diedBefore ? Verdict::NotRun : Verdict::Passed;
        std::vector<Check>& checks = trace_.frames[number].checks;
        const auto add = [&](const std::string& name, bool failed) {
            checks.push_back({name, failed ? Verdict::Failed : verdict});
            verdict = failed ? Verdict::NotRun : verdict;
        };

        const CommandInfo* command = step ? findCommand(test_, step->command) : nullptr;
        const bool failedInStep =
            here && (violation->kind == ViolationKind::Postcondition || phase == Phase::Postcondition);
        if (command && (command->checked || failedInStep))
            add("postcondition", failedInStep);
        for (const InvariantInfo& invariant : test_.invariants)
            add(invariant.name, phase == Phase::Invariant && violation->where == invariant.name);
        if (test_.hasFinalCheck && number == trace_.input.steps.size() && !trace_.refusal)
            add("final check", phase == Phase::FinalCheck);
    }
}

} // namespace whittle::engine
