#pragma once

#include "core/coverage.hpp"

namespace whittle::testing {

/// Without the times, which are all that differs between equal searches.
inline engine::Coverage untimed(engine::Coverage coverage)
{
    for (engine::CommandCoverage& command : coverage.commands)
        command.timedNanoseconds = 0;
    return coverage;
}

} // namespace whittle::testing
