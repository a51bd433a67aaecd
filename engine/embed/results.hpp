#pragma once

#include "core/trace.hpp"

#include <functional>
#include <whittle/result.hpp>

namespace whittle::engine {

/// These functions fill in the Result that `.check()` and scripts return to a user's program.

/// Returns the result that `fill` fills in. If `fill` throws Error, its message becomes the result's error.
Result resultOrError(const std::function<void(Result&)>& fill);
void addFailure(Result& result, const Violation& violation, const Trace& shrunk, const Trace& original);
void addFinalStates(Result& result, const Trace& trace);

} // namespace whittle::engine
