#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

void shiftGroup(Descent& descent, const Spots& spots)
{
    const Tape before = descent.best();
    if (spots.size() < 2 || !std::ranges::all_of(spots, [&](Spot spot) { return hasSpot(before, spot); }))
        return;
    // The first value decides which tape is simpler, but the least one may meet the end of the range before it.
    const Choice& first = choiceAt(before, spots.front());
    const Wide direction = numberOf(first) < originOf(first) ? -1 : 1;
    Wide room = distanceOf(first);
    for (const Spot spot : spots) {
        const Choice& choice = choiceAt(before, spot);
        room = std::min(room, direction > 0 ? numberOf(choice) - lowest(choice) : highest(choice) - numberOf(choice));
    }
    minimise(room, [&](Wide left) {
        Tape candidate = before;
        for (const Spot spot : spots)
            setNumber(choiceAt(candidate, spot), numberOf(choiceAt(before, spot)) - direction * (room - left));
        return descent.attempt(std::move(candidate));
    });
}

} // namespace

void shiftValues(Descent& descent)
{
    for (Spots spots : byRange(descent.best())) {
        std::erase_if(spots, [&](Spot spot) {
            return !hasSpot(descent.best(), spot) || distanceOf(choiceAt(descent.best(), spot)) == 0;
        });
        shiftGroup(descent, spots);
    }
}

} // namespace whittle::engine
