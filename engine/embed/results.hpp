#pragma once

#include "core/trace.hpp"

#include <functional>
#include <whittle/result.hpp>

namespace whittle::engine {

/// Fills in the Result that `.check()` and scripts give to a user's program.

/// An Error that `fill` throws becomes the result's.
Result resultOrError(const std::function<void(Result&)>& fill);
void addFailure(Result& result, const Violation& violation, const Trace& shrunk, const Trace& original);
void addFinalStates(Result& result, const Trace& trace);

} // namespace whittle::engine
