#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

namespace whittle::engine {
namespace {

void balancePair(Descent& descent, Spot lowered, Spot follower, Wide sign)
{
    const Tape before = descent.best();
    if (!hasSpot(before, lowered) || !hasSpot(before, follower) || !isPlain(choiceAt(before, lowered)) ||
        !isPlain(choiceAt(before, follower)))
        return;
    const Choice& first = choiceAt(before, lowered);
    const Wide size = distanceOf(first);
    const auto works = [&](Wide left) {
        const Wide change = numberOf(first) < originOf(first) ? size - left : left - size;
        Tape candidate = before;
        setNumber(choiceAt(candidate, lowered), numberOf(first) + change);
        setNumber(choiceAt(candidate, follower), numberOf(choiceAt(before, follower)) + sign * change);
        return descent.attempt(std::move(candidate));
    };
    // One small move shows whether the two are tied at all.
    if (size > 0 && works(size - 1))
        minimise(size - 1, works);
}

} // namespace

void balanceValues(Descent& descent)
{
    constexpr std::size_t mostFollowers = 12;
    Spots spots;
    eachSpot(descent, [&](Spot spot) {
        if (choiceAt(descent.best(), spot).kind == Choice::Kind::Integer)
            spots.push_back(spot);
    });
    for (std::size_t i = 0; i < spots.size(); ++i)
        for (std::size_t other = i + 1; other < spots.size() && other <= i + mostFollowers; ++other)
            for (const Wide sign : {-1, 1})
                balancePair(descent, spots[i], spots[other], sign);
}

} // namespace whittle::engine
