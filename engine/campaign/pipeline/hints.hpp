#pragma once

#include "campaign/confirm/heap_dependence.hpp"
#include "core/report.hpp"
#include "shrink/candidate_tester.hpp"

namespace whittle::engine {

/// Returns sentences that suggest likely causes of a shrunk failure.
std::vector<std::string> hintsFor(const TestReport& report, const Failure& failure, const ShrinkEvidence& evidence,
                                  HeapDependence heapDependence);

} // namespace whittle::engine
