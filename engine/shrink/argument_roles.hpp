#pragma once

#include "core/test_info.hpp"
#include "shrink/candidate_tester.hpp"

namespace whittle::engine {

/// Gives each argument of a shrunk case other values, to learn whether its value matters. Those that `tester` has
/// no time left for get no role.
std::vector<ArgumentRole> findRoles(CandidateTester& tester, const Tape& tape, const TestInfo& test);

} // namespace whittle::engine
