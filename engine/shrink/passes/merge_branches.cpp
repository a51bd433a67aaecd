#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

Tape intoPrefix(Tape tape, const std::function<bool(std::size_t)>& moves)
{
    for (std::size_t i = 0; i < tape.steps.size(); ++i)
        tape.steps[i].thread = moves(i) ? 0 : tape.steps[i].thread;
    std::ranges::stable_sort(tape.steps, {}, &TapeStep::thread);
    return tape;
}

} // namespace

void mergeBranches(Reduction& reduction)
{
    if (!reduction.best().concurrent())
        return;
    // Move all branches into the prefix, then each alone. If the case still fails, those threads were not needed.
    reduction.attempt(intoPrefix(reduction.best(), [](std::size_t) { return true; }));
    for (std::uint8_t thread = 1; thread <= reduction.best().steps.back().thread; ++thread) {
        reduction.attempt(
            intoPrefix(reduction.best(), [&](std::size_t i) { return reduction.best().steps[i].thread == thread; }));
        if (!reduction.best().concurrent())
            return;
    }
    // Move the first call of a branch into the prefix.
    for (std::size_t i = 0; i < reduction.length(); ++i) {
        const std::vector<TapeStep>& steps = reduction.best().steps;
        if (steps[i].thread != 0 && (i == 0 || steps[i - 1].thread != steps[i].thread) &&
            reduction.attempt(intoPrefix(reduction.best(), [&](std::size_t other) { return other == i; })))
            i = 0;
    }
    // Swap neighbouring branches.
    for (std::uint8_t thread = 1; reduction.best().concurrent() && thread < reduction.best().steps.back().thread;
         ++thread) {
        Tape swapped = reduction.best();
        for (TapeStep& step : swapped.steps)
            if (step.thread == thread || step.thread == thread + 1)
                step.thread = static_cast<std::uint8_t>(2 * thread + 1 - step.thread);
        std::ranges::stable_sort(swapped.steps, {}, &TapeStep::thread);
        reduction.attempt(std::move(swapped));
    }
    // With an empty schedule, the player tries other schedules, those with the fewest switches first.
    Tape unscheduled = reduction.best();
    unscheduled.schedule.clear();
    reduction.attempt(std::move(unscheduled));
}

} // namespace whittle::engine
