#include "campaign/pipeline/replay_timeout.hpp"

#include <algorithm>

namespace whittle::engine {

void ReplayTimeout::fitToSteps(const RunStatistics& statistics)
{
    constexpr double margin = 100;
    Seconds timeout{0.1};
    for (const CommandStatistics& command : statistics.commands) {
        if (command.timedSteps == 0)
            continue;
        const std::chrono::nanoseconds mean(command.timedNanoseconds / command.timedSteps);
        timeout = std::max<Seconds>(timeout, margin * mean);
    }
    current_ = std::min(timeout, full_);
}

void ReplayTimeout::fitToCase(Seconds caseTime)
{
    constexpr double margin = 10;
    current_ = std::min(std::max(caseTime * margin, Seconds{1}), full_);
}

void ReplayTimeout::lengthen(double factor)
{
    current_ = std::min(current_ * factor, full_);
}

} // namespace whittle::engine
