#pragma once

#include "shrink/passes/edits.hpp"

namespace whittle::engine {

/// Moves the real at `position` toward a small whole number, or else toward few significant digits.
void lowerReal(Reduction& reduction, ChoicePosition position);

} // namespace whittle::engine
