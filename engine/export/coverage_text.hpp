#pragma once

#include "core/report.hpp"

/// The sentences about lines reached and suspects that the terminal, the exports and the window share.
namespace whittle::engine {

/// Returns text like "412 of 530 lines (77%)". It never rounds up to 100%.
std::string lineCountText(LineCount count);

/// Returns the lines that never ran, as in "12, 40-44". A stretch may span lines that have no code.
std::string missedLinesText(const FileCoverage& file);
std::string missedLinesText(const FunctionCoverage& function);

/// Says how many runs were guided, and when the last feature was found. It is empty if there was no feature.
std::string guidanceText(const TestReport& test);

/// Returns text like "lru.hpp:12" or "lru.hpp:12-14".
std::string suspectPlaceText(const Suspect& suspect);
/// Returns text like "ran in all 9 failing cases and 2 of 310 passing".
std::string evidenceText(const Suspect& suspect);
/// Returns the place, the function, the step and the evidence, for each suspect.
std::vector<std::string> suspectLines(const Failure& failure);

/// Returns the lines reached by all the tests, as a tracefile of lcov. A line that ran has the count 1.
std::string lcovText(const Report& report);

} // namespace whittle::engine
