#pragma once

#include "core/choice.hpp"

namespace whittle::engine {

/// The magnitude of a finite real number, as `digits` times ten to the power of `exponent`.
struct Decimal {
    std::uint64_t digits = 0;
    int exponent = 0;
};

/// No double needs more significant digits than this.
constexpr int mostSignificantDigits = 17;
/// Whole reals below this count as simpler than any others, however many significant digits they have.
constexpr double smallWholeLimit = 10'000;

/// Returns the fewest digits that identify the value of a finite Real choice, at the choice's precision.
Decimal decimalOf(const Choice& choice);
/// Returns the nearest double, which is 0 or infinity if the decimal is out of range.
double realOf(Decimal decimal);
int digitCount(Decimal decimal);
/// Drops all but the first `count` digits.
Decimal truncated(Decimal decimal, int count);
/// Returns the number nearest to `value` that has at most `count` significant digits.
double roundedToDigits(double value, int count);

} // namespace whittle::engine
