#pragma once

#include "core/test_info.hpp"
#include "shrink/candidate_tester.hpp"

namespace whittle::engine {

/// Tries other values for each argument of a shrunk case, to learn whether its value matters.
/// If the tester's budget runs out, the remaining arguments get no role.
std::vector<ArgumentRole> findRoles(CandidateTester& tester, const Tape& tape, const TestInfo& test);

} // namespace whittle::engine
