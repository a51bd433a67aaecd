#include "core/choice.hpp"

#include "core/decimal.hpp"

#include <whittle/abi.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace whittle::engine {

namespace {

Wide widened(const Choice& choice, std::uint64_t bits)
{
    const bool isSigned = choice.kind == Choice::Kind::Integer && (choice.flags & WHITTLE_INTEGER_SIGNED) != 0;
    return isSigned ? Wide{static_cast<std::int64_t>(bits)} : Wide{bits};
}

double atPrecision(const Choice& choice, double value)
{
    return (choice.flags & WHITTLE_REAL_SINGLE) != 0 ? static_cast<float>(value) : value;
}

/// The simplest value of the range comes first, and then small whole numbers. Other finite values are ordered by their
/// significant digits, and then by their decimals. The infinities and NaN come last. Magnitude decides a tie.
Wide realComplexity(const Choice& choice)
{
    constexpr int ranksForEachDigit = 1000;
    constexpr int infinityRank = (mostSignificantDigits + 1) * ranksForEachDigit;
    const double value = realOf(choice);
    if (choice.value == std::bit_cast<std::uint64_t>(simplestReal(choice)))
        return 0;
    int rank = 0;
    if (!std::isfinite(value)) {
        rank = infinityRank + (std::isnan(value) ? 1 : 0);
    } else if (std::abs(value) >= smallWholeLimit || value != std::floor(value)) {
        const Decimal decimal = decimalOf(choice);
        rank = digitCount(decimal) * ranksForEachDigit + std::max(0, -decimal.exponent);
    }
    // The rotation moves the sign to the lowest bit, so that magnitude counts for more than sign.
    return (Wide{rank} << 64U) + std::rotl(choice.value, 1);
}

} // namespace

Wide numberOf(const Choice& choice)
{
    return widened(choice, choice.value);
}

Wide lowest(const Choice& choice)
{
    return choice.kind == Choice::Kind::Integer ? widened(choice, choice.low) : 0;
}

Wide highest(const Choice& choice)
{
    return widened(choice, choice.high);
}

Wide originOf(const Choice& choice)
{
    return std::max(lowest(choice), std::min(Wide{0}, highest(choice)));
}

void setNumber(Choice& choice, Wide number)
{
    choice.value = static_cast<std::uint64_t>(std::max(lowest(choice), std::min(number, highest(choice))));
    if (choice.kind == Choice::Kind::Pick) {
        choice.low = 0;
        choice.flags = Choice::ByPosition;
    }
}

double realOf(const Choice& choice)
{
    return std::bit_cast<double>(choice.value);
}

double simplestReal(const Choice& choice)
{
    const auto min = std::bit_cast<double>(choice.low);
    const auto max = std::bit_cast<double>(choice.high);
    if (min > 0)
        return std::ceil(min) <= max ? std::ceil(min) : min;
    if (max < 0)
        return std::floor(max) >= min ? std::floor(max) : max;
    return 0;
}

void setReal(Choice& choice, double value)
{
    const auto min = std::bit_cast<double>(choice.low);
    const auto max = std::bit_cast<double>(choice.high);
    if (std::isnan(value))
        value = (choice.flags & WHITTLE_REAL_NAN) != 0 ? std::nan("") : simplestReal(choice);
    else if (!std::isinf(value) || (choice.flags & WHITTLE_REAL_INFINITY) == 0)
        value = atPrecision(choice, value < min ? min : std::min(value, max));
    choice.value = std::bit_cast<std::uint64_t>(value);
}

Wide complexityOf(const Choice& choice)
{
    if (choice.kind == Choice::Kind::Real)
        return realComplexity(choice);
    if (!choice.isNumber())
        return choice.kind == Choice::Kind::Open ? 0 : -1;
    const Wide distance = numberOf(choice) - originOf(choice);
    // The order of the distances is 0, 1, -1, 2, -2, and so on.
    return distance > 0 ? 2 * distance - 1 : -2 * distance;
}

std::size_t nodeEnd(std::span<const Choice> choices, std::size_t index)
{
    for (std::ptrdiff_t depth = 0; index < choices.size(); ++index) {
        if (choices[index].opens())
            ++depth;
        else if (choices[index].kind == Choice::Kind::Close)
            --depth;
        if (depth <= 0)
            return index + 1;
    }
    return choices.size() + 1;
}

std::vector<std::span<const Choice>> nodesFrom(std::span<const Choice> choices, std::size_t index)
{
    std::vector<std::span<const Choice>> nodes;
    while (index < choices.size() && choices[index].kind != Choice::Kind::Close) {
        const std::size_t end = std::min(nodeEnd(choices, index), choices.size());
        nodes.push_back(choices.subspan(index, end - index));
        index = end;
    }
    return nodes;
}

} // namespace whittle::engine
