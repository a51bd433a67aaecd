#include "shrink/reduction.hpp"
#include "core/limits.hpp"

#include <utility>

namespace whittle::engine {
namespace {

/// Numbers the branches from 1 with no gaps. A lone branch joins the prefix.
void tidyBranches(Tape& tape)
{
    std::array<std::uint8_t, limits::threads + 1> renumbered{};
    std::uint8_t count = 0;
    for (const TapeStep& step : tape.steps)
        if (step.thread != 0 && renumbered[step.thread] == 0)
            renumbered[step.thread] = ++count;
    if (count == 1)
        renumbered = {};
    for (TapeStep& step : tape.steps)
        step.thread = renumbered[step.thread];

    std::erase_if(tape.schedule, [&](const Switch& change) {
        if (change.isAtMark())
            return count <= 1;
        const bool lacksThread =
            count > 1 && change.thread > 0 && change.thread < firstOwnThread && renumbered[change.thread] == 0;
        return lacksThread ||
               (change.ownThread == 0 && std::ranges::count(tape.steps, change.step, &TapeStep::id) == 0);
    });
    for (Switch& change : tape.schedule)
        if (!change.isAtMark() && change.thread < firstOwnThread)
            change.thread = renumbered[change.thread];
}

} // namespace

bool Reduction::attempt(Tape candidate)
{
    if (best_.concurrent())
        tidyBranches(candidate);
    if (!simpler(candidate, best_))
        return false;
    const std::shared_ptr<const Tape> failing = test_(candidate);
    return failing && offer(*failing);
}

bool Reduction::offer(const Tape& failing)
{
    if (!simpler(failing, best_))
        return false;
    best_ = failing;
    ++gains_;
    if (onBetter_)
        onBetter_(best_);
    return true;
}

} // namespace whittle::engine
