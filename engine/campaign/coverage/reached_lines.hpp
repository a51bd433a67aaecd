#pragma once

#include "core/report.hpp"

namespace whittle::engine {

/// Fills in TestReport::code from the corpus, and from the traces of the failures, whose runs may have crashed.
void countReachedLines(TestReport& test, const Settings& settings);

/// Warns if lines or guidance were asked for and had no effect.
void warnOfMissingCoverage(TestReport& test, const Settings& settings);

} // namespace whittle::engine
