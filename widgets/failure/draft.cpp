#include "widgets/failure/draft.hpp"

#include <algorithm>
#include <map>

namespace whittle::widgets {

using engine::Step;
using engine::StepId;

namespace {

std::vector<Step>::iterator find(Draft& draft, StepId id)
{
    return std::ranges::find(draft.all.steps, id, &Step::id);
}

} // namespace

engine::Case enabledCase(const Draft& draft)
{
    engine::Case enabled = draft.all;
    std::erase_if(enabled.steps, [&](const Step& step) { return draft.disabled.contains(step.id); });
    return enabled;
}

void toggleStep(Draft& draft, StepId id)
{
    if (draft.disabled.erase(id) == 0)
        draft.disabled.insert(id);
}

void deleteStep(Draft& draft, StepId id)
{
    std::erase_if(draft.all.steps, [&](const Step& step) { return step.id == id; });
    draft.disabled.erase(id);
}

StepId insertStep(Draft& draft, StepId after, const std::string& command)
{
    // A reference to a deleted step must not come to mean the new one.
    StepId highest = startId;
    for (const Step& step : draft.all.steps) {
        highest = std::max(highest, step.id);
        for (const engine::Field& argument : step.args)
            for (const StepId maker : engine::referencesIn(argument.value))
                highest = std::max(highest, maker);
    }
    Step step{static_cast<StepId>(static_cast<std::uint32_t>(highest) + 1), command, {}, 0};
    auto place = find(draft, after);
    if (place == draft.all.steps.end()) {
        place = draft.all.steps.begin();
    } else {
        step.thread = place->thread;
        ++place;
    }
    return draft.all.steps.insert(place, step)->id;
}

void moveStep(Draft& draft, StepId id, StepId target)
{
    const auto from = find(draft, id);
    const auto to = target == startId ? draft.all.steps.begin() : find(draft, target);
    if (from == draft.all.steps.end() || to == draft.all.steps.end())
        return;
    from->thread = target == startId ? 0 : to->thread;
    if (from < to)
        std::rotate(from, from + 1, to + 1);
    else
        std::rotate(to, from, from + 1);
}

void nudgeStep(Draft& draft, StepId id, int direction)
{
    const auto step = find(draft, id);
    if (step == draft.all.steps.end())
        return;
    const auto place = step - draft.all.steps.begin() + direction;
    if (place < 0)
        step->thread = 0;
    else if (place < std::ssize(draft.all.steps) && step[direction].thread != step->thread)
        step->thread = step[direction].thread;
    else if (place < std::ssize(draft.all.steps))
        std::swap(*step, step[direction]);
}

void setArgument(Draft& draft, StepId id, const engine::Field& argument)
{
    const auto step = find(draft, id);
    engine::Fields& fields = step == draft.all.steps.end() ? draft.all.start : step->args;
    if (const auto old = std::ranges::find(fields, argument.name, &engine::Field::name); old != fields.end())
        *old = argument;
    else
        fields.push_back(argument);
}

void setFault(Draft& draft, StepId id, engine::Fault fault)
{
    if (const auto step = find(draft, id); step != draft.all.steps.end())
        step->fault = fault;
}

void adoptArguments(Draft& draft, const engine::Case& completed)
{
    std::map<StepId, const engine::Fields*> arguments;
    for (const Step& step : completed.steps)
        arguments.emplace(step.id, &step.args);
    for (Step& step : draft.all.steps)
        if (const auto found = arguments.find(step.id); found != arguments.end())
            step.args = *found->second;
    draft.all.start = completed.start;
}

} // namespace whittle::widgets
