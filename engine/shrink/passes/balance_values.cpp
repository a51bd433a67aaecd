#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {
namespace {

void balancePair(Reduction& reduction, ChoicePosition lowered, ChoicePosition follower, Wide sign)
{
    const Tape before = reduction.best();
    if (!hasChoiceAt(before, lowered) || !hasChoiceAt(before, follower) || !isPlain(choiceAt(before, lowered)) ||
        !isPlain(choiceAt(before, follower)))
        return;
    const Choice& first = choiceAt(before, lowered);
    const Wide size = distanceOf(first);
    const auto works = [&](Wide left) {
        const Wide change = numberOf(first) < originOf(first) ? size - left : left - size;
        Tape candidate = before;
        setNumber(choiceAt(candidate, lowered), numberOf(first) + change);
        setNumber(choiceAt(candidate, follower), numberOf(choiceAt(before, follower)) + sign * change);
        return reduction.attempt(std::move(candidate));
    };
    // A move by one shows whether the two numbers are related at all.
    if (size > 0 && works(size - 1))
        minimise(size - 1, works);
}

} // namespace

void balanceValues(Reduction& reduction)
{
    constexpr std::size_t mostFollowers = 12;
    ChoicePositions positions;
    forEachChoice(reduction, [&](ChoicePosition position) {
        if (choiceAt(reduction.best(), position).kind == Choice::Kind::Integer)
            positions.push_back(position);
    });
    for (std::size_t i = 0; i < positions.size(); ++i) {
        if (!canFall(reduction.best(), positions[i]))
            continue;
        for (std::size_t other = i + 1; other < positions.size() && other <= i + mostFollowers; ++other)
            for (const Wide sign : {-1, 1})
                balancePair(reduction, positions[i], positions[other], sign);
    }
}

} // namespace whittle::engine
