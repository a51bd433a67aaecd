#pragma once

#include "core/test_info.hpp"
#include "shrink/candidate_tester.hpp"

namespace whittle::engine {

/// Returns sentences that suggest likely causes of a shrunk failure.
std::vector<std::string> hintsFor(const TestInfo& test, const Failure& failure, const ShrinkEvidence& evidence);

} // namespace whittle::engine
