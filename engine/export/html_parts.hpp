#pragma once

#include "core/comparison.hpp"
#include "core/report.hpp"

/// Fragments of the HTML export. All text in them is escaped.
namespace whittle::engine {

/// A state as a tree, marked where it differs from `before`, the same side a step earlier, and from `other` side.
std::string stateHtml(const Value& state, const Value* before, const Value* other, const RefNames& names,
                      const Comparison& comparison);

/// The calls of a concurrent case as bars in time; empty for a sequential one.
std::string lanesHtml(const Trace& trace, const RefNames& names);
std::string shrinkChartHtml(const Shrinking& shrinking);
std::string coverageHtml(const TestReport& test);

} // namespace whittle::engine
