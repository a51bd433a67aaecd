#pragma once

#include "core/display/pairing.hpp"
#include "core/report.hpp"

/// Fragments of the HTML export. All text in them is escaped.
namespace whittle::engine {

/// Returns the frame's model or SUT as a tree, which is open where it differs from the other or from `before`.
/// `state` is `&Frame::model` or `&Frame::sut`, and the frame must have that state.
std::string stateHtml(std::optional<Value> Frame::*state, const Frame& frame, const Frame& before,
                      const RefNames& names, const Pairing& pairing);

/// Returns the calls of a concurrent case as bars in time, or an empty string for a sequential case.
std::string lanesHtml(const Trace& trace, const RefNames& names);
/// Returns a table with a column for each thread, or an empty string if the trace has no interleaving.
std::string interleavingHtml(const Trace& trace, const RefNames& names);
std::string shrinkChartHtml(const Shrinking& shrinking);
std::string statisticsHtml(const TestReport& test);

} // namespace whittle::engine
