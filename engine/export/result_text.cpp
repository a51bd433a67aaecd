#include "export/result_text.hpp"

#include "core/display/fault_text.hpp"
#include "core/display/interleaving_text.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"

#include <array>
#include <charconv>

namespace whittle::engine {

std::string fixedText(double number, int decimals)
{
    std::array<char, 340> buffer{};
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), number, std::chars_format::fixed, decimals).ptr};
}

std::string threadPrefix(const Case& input, std::size_t number)
{
    const unsigned thread = number == 0 ? 0 : input.steps.at(number - 1).thread;
    return thread == 0 ? "" : "thread " + std::to_string(thread) + ": ";
}

std::string effortText(const TestReport& test)
{
    const double seconds = test.seconds.count();
    return counted(test.statistics.runs, "run") + ", " + counted(test.statistics.steps, "command") + ", " +
           (test.statistics.schedules > 0 ? counted(test.statistics.schedules, "schedule") + ", " : "") +
           (seconds < 0.1 ? fixedText(seconds * 1000, 1) + " ms" : fixedText(seconds, 2) + " s");
}

std::string verdictText(const Violation& violation)
{
    const std::string place = placeText(violation.place);
    return violationText(violation) + (place.empty() ? "" : " (" + place + ')');
}

std::string shrinkingText(const Failure& failure)
{
    if (lacksSteps(failure))
        return "no steps: it was stopped before they were recorded";
    const std::size_t before = failure.original.input.steps.size();
    const std::size_t after = failure.shrunk.input.steps.size();
    return counted(after, "step") + (before > after ? ", down from " + std::to_string(before) : "") +
           (failure.shrinking.finished ? "" : "; shrinking is unfinished");
}

std::string recurrenceText(const Recurrence& recurrence)
{
    if (recurrence.needsEarlierRuns)
        return "It fails only after earlier runs in the same process: state is leaking between runs.";
    if (recurrence.needsFreshProcess)
        return "It fails only in a fresh process, and there every time.";
    if (recurrence.varies)
        return "It fails on every replay, but not always in the same way.";
    if (!recurrence.flaky())
        return {};
    if (recurrence.replays == 0)
        return "Flaky: it does not fail every time.";
    std::string text = recurrence.unconfirmed()
                           ? "Unconfirmed: it did not recur in " + counted(recurrence.replays, "replay") + '.'
                           : "Flaky: it recurred in " + std::to_string(recurrence.failures) + " of " +
                                 counted(recurrence.replays, "replay") + '.';
    if (recurrence.firstDifferingStep)
        text += " The replays first differ at step " + std::to_string(*recurrence.firstDifferingStep) + '.';
    return text;
}

std::size_t firstShownStep(const Trace& trace)
{
    const bool printed = !trace.frames.empty() && !trace.frames.front().output.empty();
    return printed || !trace.input.start.empty() ? 0 : 1;
}

std::string outcomeText(const Trace& trace, std::size_t number, const RefNames& names)
{
    std::string text = stepText(trace, number, names);
    if (number < trace.frames.size())
        if (const std::optional<Value>& result = trace.frames[number].result)
            text += " -> " + valueText(*result, names);
    if (const std::string fault = stepFaultText(trace, number); !fault.empty())
        text += "  [" + fault + ']';
    return text;
}

std::vector<std::string> linearizationText(const Trace& trace, const RefNames& names)
{
    if (!trace.linearization || trace.linearization->outcome == Linearization::Outcome::Linearizable)
        return {};
    const Linearization& linearization = *trace.linearization;
    if (linearization.outcome == Linearization::Outcome::OutOfBudget)
        return {"The check ran out of budget, so the case neither passed nor failed."};
    std::vector<std::string> order;
    order.reserve(linearization.order.size());
    for (const std::uint32_t step : linearization.order)
        order.push_back(std::to_string(step));
    std::vector<std::string> lines{order.empty() ? "The model accepts none of the concurrent calls first."
                                                 : "The longest order that the model accepts is step " +
                                                       joined(order, ", then ") + '.'};
    if (linearization.stuck == 0)
        lines.emplace_back("Every call fits, but no order gives the final state.");
    else
        lines.push_back("Step " + std::to_string(linearization.stuck) + ", " +
                        outcomeText(trace, linearization.stuck, names) + ", fits nowhere." +
                        (linearization.possible.empty()
                             ? ""
                             : " Possible: " + printable(joined(linearization.possible, " or ")) + '.'));
    return lines;
}

std::string scheduleText(const Case& input)
{
    if (!input.scheduled)
        return {};
    std::vector<std::string> switches;
    switches.reserve(input.schedule.size());
    for (const Switch& change : input.schedule) {
        std::string text = threadName(change.thread) + " at point " + std::to_string(change.point);
        if (const auto step = std::ranges::find(input.steps, change.step, &Step::id); step != input.steps.end())
            text += " of step " + std::to_string(step - input.steps.begin() + 1);
        else if (change.ownThread != 0)
            text += " of " + threadName(change.ownThread);
        switches.push_back(std::move(text));
    }
    return "Schedule: " + (switches.empty() ? "no forced switch" : joined(switches, ", ")) + '.';
}

FinalStates finalStates(const Trace& trace)
{
    FinalStates states;
    for (std::size_t step = 0; step < trace.frames.size(); ++step) {
        const Frame& frame = trace.frames[step];
        const bool inBranch = step > 0 && trace.input.steps[step - 1].thread != 0;
        if (!inBranch && (frame.model || frame.sut))
            states = {step, frame.model, frame.sut};
    }
    if (trace.finalSut) {
        states.step = trace.input.steps.size();
        states.sut = trace.finalSut;
        if (trace.linearization)
            for (const std::uint32_t step : trace.linearization->order)
                if (step < trace.frames.size() && trace.frames[step].model)
                    states.model = trace.frames[step].model;
    }
    return states;
}

} // namespace whittle::engine
