#pragma once

#include "campaign/confirm/heap_dependence.hpp"
#include "core/report.hpp"
#include "shrink/candidate_tester.hpp"

namespace whittle::engine {

/// Returns sentences that suggest likely causes of a shrunk failure.
std::vector<std::string> hintsFor(const TestReport& report, const Failure& failure, const ShrinkEvidence& evidence,
                                  HeapDependence heapDependence);

/// Adds the hints that rest on the states of the shrunk case. Call it when more of those have been read.
void addStateHints(const TestInfo& test, Failure& failure);

/// Adds a hint that the failure does not have yet. It goes above the one on the case's length, which says least.
void addHint(Failure& failure, const std::string& hint);

} // namespace whittle::engine
