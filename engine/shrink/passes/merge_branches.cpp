#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <bit>

namespace whittle::engine {
namespace {

Tape intoPrefix(Tape tape, const std::function<bool(std::size_t)>& moves)
{
    for (std::size_t i = 0; i < tape.steps.size(); ++i)
        tape.steps[i].thread = moves(i) ? 0 : tape.steps[i].thread;
    std::ranges::stable_sort(tape.steps, {}, &TapeStep::thread);
    return tape;
}

Tape withBranchesSwapped(Tape tape, std::uint8_t first)
{
    const auto swap = [first](std::uint8_t& thread) {
        if (thread == first || thread == first + 1)
            thread = static_cast<std::uint8_t>(2 * first + 1 - thread);
    };
    for (TapeStep& step : tape.steps)
        swap(step.thread);
    for (Switch& change : tape.schedule)
        if (!change.isAtMark())
            swap(change.thread);
    std::ranges::stable_sort(tape.steps, {}, &TapeStep::thread);
    return tape;
}

Tape withoutSwitches(Tape tape, std::size_t first, std::size_t count)
{
    const auto begin = tape.schedule.begin() + static_cast<std::ptrdiff_t>(first);
    tape.schedule.erase(begin, begin + static_cast<std::ptrdiff_t>(count));
    return tape;
}

} // namespace

void mergeBranches(Reduction& reduction)
{
    if (!reduction.best().hasBranches())
        return;
    // Move all branches into the prefix, then each alone. If the case still fails, those threads were not needed.
    reduction.attempt(intoPrefix(reduction.best(), [](std::size_t) { return true; }));
    for (std::uint8_t thread = 1; thread <= reduction.best().steps.back().thread; ++thread) {
        reduction.attempt(
            intoPrefix(reduction.best(), [&](std::size_t i) { return reduction.best().steps[i].thread == thread; }));
        if (!reduction.best().hasBranches())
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
    for (std::uint8_t thread = 1; reduction.best().hasBranches() && thread < reduction.best().steps.back().thread;
         ++thread) {
        const Tape swapped = withBranchesSwapped(reduction.best(), thread);
        // A switch that only lets the other branch go first is not needed once they have changed places.
        if (!swapped.schedule.empty() && !swapped.schedule.front().isAtMark() &&
            reduction.attempt(withoutSwitches(swapped, 0, 1)))
            continue;
        reduction.attempt(swapped);
    }
}

void deleteSwitches(Reduction& reduction)
{
    if (reduction.best().schedule.empty())
        return;
    // With an empty schedule, the player tries other schedules, those with the fewest switches first.
    reduction.attempt(withoutSwitches(reduction.best(), 0, reduction.best().schedule.size()));
    if (std::ranges::any_of(reduction.best().schedule, &Switch::isAtMark))
        return;
    for (std::size_t count = std::bit_floor(reduction.best().schedule.size()); count > 0; count /= 2)
        for (std::size_t first = 0; first + count <= reduction.best().schedule.size();)
            if (!reduction.attempt(withoutSwitches(reduction.best(), first, count)))
                first += count > 2 ? count : 1;
}

} // namespace whittle::engine
