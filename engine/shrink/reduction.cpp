#include "shrink/reduction.hpp"

#include <utility>

namespace whittle::engine {
namespace {

/// Numbers the branches from 1 with no gaps. A lone branch joins the prefix.
void tidyBranches(Tape& tape)
{
    std::uint8_t previous = 0;
    std::uint8_t count = 0;
    for (TapeStep& step : tape.steps) {
        if (step.thread != previous)
            ++count;
        previous = step.thread;
        step.thread = count;
    }
    if (count > 1)
        return;
    for (TapeStep& step : tape.steps)
        step.thread = 0;
    tape.scheduled = false;
    tape.schedule.clear();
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
