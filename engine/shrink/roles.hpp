#pragma once

#include "core/test_info.hpp"
#include "shrink/trials.hpp"

namespace whittle::engine {

/// Gives each argument of a shrunk case other values, to learn whether its value matters. Those that `trials` has
/// no time left for get no role.
std::vector<ArgumentRole> findRoles(Trials& trials, const Tape& tape, const TestInfo& test);

} // namespace whittle::engine
