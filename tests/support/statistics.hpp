#pragma once

#include "core/run_statistics.hpp"

namespace whittle::testing {

/// Without the times, which are all that differs between equal searches.
inline engine::RunStatistics untimed(engine::RunStatistics coverage)
{
    for (engine::CommandStatistics& command : coverage.commands)
        command.timedNanoseconds = 0;
    return coverage;
}

} // namespace whittle::testing
