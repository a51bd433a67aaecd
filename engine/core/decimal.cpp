#include "core/decimal.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <whittle/abi.h>

namespace whittle::engine {

Decimal decimalOf(const Choice& choice)
{
    std::array<char, 32> text{};
    char* const last = text.data() + text.size();
    const double size = std::abs(realOf(choice));
    const char* const end =
        (choice.flags & WHITTLE_REAL_SINGLE) != 0
            ? std::to_chars(text.data(), last, static_cast<float>(size), std::chars_format::scientific).ptr
            : std::to_chars(text.data(), last, size, std::chars_format::scientific).ptr;
    // The text is such as "1.25e+07".
    Decimal decimal;
    const char* at = text.data();
    for (; at != end && *at != 'e'; ++at)
        if (*at != '.')
            decimal.digits = 10 * decimal.digits + static_cast<std::uint64_t>(*at - '0');
    if (at != end)
        std::from_chars(at + (at[1] == '+' ? 2 : 1), end, decimal.exponent);
    decimal.exponent -= digitCount(decimal) - 1;
    return decimal;
}

double realOf(Decimal decimal)
{
    const std::string text = std::to_string(decimal.digits) + 'e' + std::to_string(decimal.exponent);
    // from_chars leaves the value as it is if the text is out of range.
    double value = decimal.exponent > 0 ? std::numeric_limits<double>::infinity() : 0;
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
}

int digitCount(Decimal decimal)
{
    int count = 1;
    for (; decimal.digits >= 10; decimal.digits /= 10)
        ++count;
    return count;
}

Decimal truncated(Decimal decimal, int count)
{
    for (int extra = digitCount(decimal) - count; extra > 0; --extra) {
        decimal.digits /= 10;
        ++decimal.exponent;
    }
    return decimal;
}

double roundedToDigits(double value, int count)
{
    std::array<char, 32> text{};
    const char* const end =
        std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific, count - 1).ptr;
    std::from_chars(text.data(), end, value);
    return value;
}

} // namespace whittle::engine
