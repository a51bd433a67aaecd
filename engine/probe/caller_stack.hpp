#pragma once

#include "core/violation.hpp"

#include <span>
#include <vector>

namespace whittle::engine {

/// Takes a backtrace that was made inside a probe. Returns the frames between the probe and the engine's call of the
/// plugin, as unresolved addresses.
std::vector<StackFrame> framesOutsideEngine(std::span<void* const> returnAddresses);

} // namespace whittle::engine
