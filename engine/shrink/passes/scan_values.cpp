#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <numeric>

namespace whittle::engine {
namespace {

/// Tries values one by one, because bisection misses a value that must be a multiple of 7, for example.
void scanSmallValues(Reduction& reduction, ChoicePosition position)
{
    constexpr Wide farthest = 40;
    constexpr Wide largestModulus = 260;
    const Choice start = choiceAt(reduction.best(), position);
    ChoicePositions equal;
    forEachChoice(reduction, [&](ChoicePosition other) {
        const Choice& choice = choiceAt(reduction.best(), other);
        if (choice.kind == start.kind && choice.value == start.value)
            equal.push_back(other);
    });
    const auto trySetting = [&](const ChoicePositions& positions, Wide number) {
        Tape candidate = reduction.best();
        for (const ChoicePosition each : positions)
            if (hasChoiceAt(candidate, each) && isPlain(choiceAt(candidate, each)))
                setNumber(choiceAt(candidate, each), number);
        return reduction.attempt(std::move(candidate));
    };
    const Wide origin = originOf(start);
    const Wide direction = numberOf(start) < origin ? -1 : 1;
    const Wide distance = distanceOf(start);
    const auto tryNumber = [&](Wide number) { return trySetting(equal, number) || trySetting({position}, number); };
    for (Wide size = 1; size <= std::min(farthest, distance); ++size)
        if (tryNumber(origin + size) || tryNumber(origin - size))
            return;

    // Where a remainder matters, as in a hash table, the value can fall by the modulus again and again.
    std::uint64_t common = 0;
    forEachChoice(reduction, [&](ChoicePosition other) {
        if (const Choice& choice = choiceAt(reduction.best(), other); sameRange(choice, start))
            common = std::gcd(common, static_cast<std::uint64_t>(std::max(numberOf(choice) - numberOf(start),
                                                                          numberOf(start) - numberOf(choice))));
    });
    const auto fallsBy = [&](Wide modulus) {
        if (modulus == 0 || modulus > distance || !tryNumber(numberOf(start) - direction * modulus))
            return false;
        minimise(distance / modulus,
                 [&](Wide times) { return tryNumber(origin + direction * (distance % modulus + times * modulus)); });
        return true;
    };
    for (Wide modulus = 1; modulus <= largestModulus; ++modulus)
        if (fallsBy(modulus))
            return;
    fallsBy(common);
}

} // namespace

void scanValues(Reduction& reduction)
{
    forEachChoice(reduction, [&](ChoicePosition position) {
        if (isPlain(choiceAt(reduction.best(), position)) && distanceOf(choiceAt(reduction.best(), position)) > 0)
            scanSmallValues(reduction, position);
    });
}

} // namespace whittle::engine
