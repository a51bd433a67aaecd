// The part of RandomChoiceSource that draws numbers, which is most of its work.
#include "search/random_choice_source.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace whittle::engine {
namespace {

/// Returns the magnitude of the end of an integer's range that is farther from zero.
std::uint64_t farthestOf(const Choice& choice)
{
    if ((choice.flags & WHITTLE_INTEGER_SIGNED) == 0)
        return choice.high;
    const auto magnitude = [](std::uint64_t bits) { return static_cast<std::int64_t>(bits) < 0 ? 0 - bits : bits; };
    return std::max(magnitude(choice.low), magnitude(choice.high));
}

} // namespace

RandomChoiceSource::RandomChoiceSource(Journal& journal, Random& random)
    : ChoiceSource(journal), random_(random), draws_(drawsOf(*this)), lengths_(random)
{
}

std::uint64_t RandomChoiceSource::integer(Choice choice)
{
    std::uint64_t value = 0;
    if (const Choice* original = copied(Choice::Kind::Integer)) {
        setNumber(choice, numberOf(*original));
        value = choice.value;
    } else {
        value = drawNumber(chooseWay(), choice);
    }
    retrying_ = false;
    // The value is stored last, because reading a whole choice just after writing part of it stalls the processor.
    Choice& recorded = journal_.choices[journal_.choiceCount];
    record(choice);
    recorded.value = value;
    if (choice.high - choice.low > 1)
        numbers_.emplace_back(choice).value = value;
    return value;
}

double RandomChoiceSource::real(Choice choice)
{
    const Choice* original = copied(Choice::Kind::Real);
    setReal(choice, original ? realOf(*original) : drawReal(chooseWay(), choice));
    retrying_ = false;
    record(choice);
    numbers_.push_back(choice);
    return realOf(choice);
}

const Choice* RandomChoiceSource::findEarlierNumber(const Choice& choice)
{
    // Recent values are favoured, so that one key can go through several commands in a row.
    constexpr std::size_t recent = 4;
    const Choice* found = nullptr;
    for (int tries = 0; tries < 3 && !numbers_.empty(); ++tries) {
        const std::uint64_t bits = random_.next();
        const std::size_t among = (bits & 1U) != 0 ? std::min(recent, numbers_.size()) : numbers_.size();
        const Choice& earlier = numbers_[numbers_.size() - 1 - (((bits >> 32U) * among) >> 32U)];
        if (sameRange(earlier, choice))
            return &earlier;
        found = earlier.kind == choice.kind ? &earlier : found;
    }
    return found;
}

/// Works on unsigned bits. In two's complement, one comparison tells whether a signed or unsigned number is in range.
std::uint64_t RandomChoiceSource::drawNumber(Way way, const Choice& choice)
{
    const std::uint64_t span = choice.high - choice.low;
    // Adds or subtracts `distance` at random. If that leaves the range, it goes the other way.
    const auto plusOrMinus = [&](std::uint64_t base, std::uint64_t distance) {
        const std::uint64_t signedDistance = random_.oneIn(2) ? distance : 0 - distance;
        return base + signedDistance - choice.low <= span ? base + signedDistance : base - signedDistance;
    };
    const auto randomBitWidth = [&] { return random_.below(static_cast<std::uint64_t>(std::bit_width(span | 1U))); };
    std::uint64_t number = 0;
    switch (way) {
    case Uniform:
        return choice.low + random_.upTo(span);
    case End: {
        const std::uint64_t inward = random_.oneIn(4) ? 1 + random_.below(3) : 0;
        number = random_.oneIn(2) ? choice.low + inward : choice.high - inward;
        break;
    }
    case Small:
        number = plusOrMinus(static_cast<std::uint64_t>(originOf(choice)),
                             random_.oneIn(3)
                                 ? random_.below(std::uint64_t{2} << std::min<std::uint64_t>(randomBitWidth(), 62))
                                 : random_.below(4));
        break;
    case Round: {
        std::uint64_t round = std::uint64_t{1} << randomBitWidth();
        // A range far from zero may hold a power of two that is larger than its span, and too rare to meet by chance.
        constexpr std::uint64_t narrow = 256;
        if (span > narrow && std::bit_floor(farthestOf(choice)) > span && random_.oneIn(4))
            round = std::bit_floor(farthestOf(choice));
        if (random_.oneIn(4)) {
            const std::uint64_t limit = round;
            for (round = 1; round <= limit / 5;)
                round *= 10;
        }
        number = plusOrMinus(0, round);
        number += std::array<std::uint64_t, 4>{0, 0, 1, UINT64_MAX}[random_.below(4)];
        break;
    }
    case Reuse:
    case Neighbour: {
        const Choice* earlier = findEarlierNumber(choice);
        if (!earlier)
            return choice.low + random_.upTo(span);
        number = earlier->value;
        // The sum of two earlier amounts is what empties an account, or reaches the end of a range.
        if (const Choice* other = way == Neighbour && random_.oneIn(4) ? findEarlierNumber(choice) : nullptr)
            number = random_.oneIn(4) ? number - other->value : number + other->value;
        else if (way == Neighbour)
            number = plusOrMinus(number, random_.oneIn(2) ? 1 : std::uint64_t{1} << randomBitWidth());
        break;
    }
    }
    return number - choice.low <= span ? number : choice.low + random_.upTo(span);
}

double RandomChoiceSource::drawReal(Way way, const Choice& choice)
{
    using Limits = std::numeric_limits<double>;
    const auto min = std::bit_cast<double>(choice.low);
    const auto max = std::bit_cast<double>(choice.high);
    const bool single = (choice.flags & WHITTLE_REAL_SINGLE) != 0;
    const double sign = random_.oneIn(2) ? 1 : -1;
    const auto nextTo = [&](double value) {
        return single ? std::nextafter(static_cast<float>(value), static_cast<float>(sign * Limits::infinity()))
                      : std::nextafter(value, sign * Limits::infinity());
    };
    if ((choice.flags & WHITTLE_REAL_NAN) != 0 && random_.oneIn(24))
        return Limits::quiet_NaN();
    if ((choice.flags & WHITTLE_REAL_INFINITY) != 0 && random_.oneIn(16))
        return sign * Limits::infinity();

    double value = Limits::quiet_NaN();
    if (way == End) {
        const std::array ends{min, max, min, max, nextTo(min), nextTo(max), sign * 0.0, nextTo(0)};
        value = ends[random_.below(ends.size())];
    } else if (way == Small) {
        const auto tenths = static_cast<double>(random_.below(100));
        value = simplestReal(choice) + sign * (random_.oneIn(2) ? std::floor(tenths / 10) : tenths / 10);
    } else if (way == Round && random_.oneIn(3)) {
        // Any order of magnitude below the end of the range can come up, however small.
        const auto halvings = static_cast<int>(random_.below(random_.oneIn(2) || single ? 280 : 2100));
        value = sign * std::ldexp(std::max(std::abs(min), std::abs(max)) * random_.unit(), -halvings);
    } else if (way == Round) {
        value = sign * std::ldexp(1.0, static_cast<int>(random_.below(96)) - 32);
    } else if (const Choice* earlier = way == Uniform ? nullptr : findEarlierNumber(choice)) {
        const double used = realOf(*earlier);
        if (way == Reuse)
            value = used;
        else
            value = random_.oneIn(2) ? nextTo(used) : used + sign;
    } else if (max / 2 - min / 2 > 1e12 && !random_.oneIn(4)) {
        // In a huge range nearly all uniform values are huge, so draw the exponent instead.
        const std::uint64_t exponents = random_.oneIn(4) ? 2000 : 64;
        const int exponent = static_cast<int>(random_.below(exponents)) - static_cast<int>(exponents / 2);
        value = sign * std::ldexp(1 + random_.unit(), exponent);
    }
    if (value >= min && value <= max)
        return value;
    const double share = random_.unit();
    return min * (1 - share) + max * share;
}

} // namespace whittle::engine
