#pragma once

#include "core/report.hpp"

namespace whittle::engine {

/// Names each fault site of a finished search by its line, and joins those that have the same.
void resolveFaultSites(RunStatistics& statistics);

/// Warns of the commands that got no faults, and of a search that met no call that can fail.
void warnOfMissedFaults(TestReport& test);

} // namespace whittle::engine
