#pragma once

#include "core/display/comparison.hpp"
#include "core/report.hpp"

/// Fragments of the HTML export. All text in them is escaped.
namespace whittle::engine {

/// Returns a state as a tree, with marks where it differs from `before` and from `other`.
/// `before` is the same side (model or SUT) a step earlier, and `other` is the opposite side. Either may be null.
std::string stateHtml(const Value& state, const Value* before, const Value* other, const RefNames& names,
                      const Comparison& comparison);

/// Returns the calls of a concurrent case as bars in time, or an empty string for a sequential case.
std::string lanesHtml(const Trace& trace, const RefNames& names);
std::string shrinkChartHtml(const Shrinking& shrinking);
std::string statisticsHtml(const TestReport& test);

} // namespace whittle::engine
