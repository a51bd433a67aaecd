#pragma once

#include "core/report.hpp"

namespace whittle::engine {

/// Adds a warning if the test has checks that its search does not run.
void warnOfSkippedChecks(TestReport& test);

} // namespace whittle::engine
