#pragma once

#include "core/test_info.hpp"
#include "shrink/candidate_tester.hpp"

namespace whittle::engine {

/// Likely causes of a shrunk failure, in sentences.
std::vector<std::string> hintsFor(const TestInfo& test, const Failure& failure, const ShrinkEvidence& evidence);

} // namespace whittle::engine
