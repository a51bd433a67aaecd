#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

void shiftGroup(Reduction& reduction, const ChoicePositions& positions)
{
    const Tape before = reduction.best();
    if (positions.size() < 2 ||
        !std::ranges::all_of(positions, [&](ChoicePosition position) { return hasChoiceAt(before, position); }))
        return;
    // The first value decides which tape is simpler, but the least one may meet the end of the range before it.
    const Choice& first = choiceAt(before, positions.front());
    const Wide direction = numberOf(first) < originOf(first) ? -1 : 1;
    Wide room = distanceOf(first);
    for (const ChoicePosition position : positions) {
        const Choice& choice = choiceAt(before, position);
        room = std::min(room, direction > 0 ? numberOf(choice) - lowest(choice) : highest(choice) - numberOf(choice));
    }
    minimise(room, [&](Wide left) {
        Tape candidate = before;
        for (const ChoicePosition position : positions)
            setNumber(choiceAt(candidate, position), numberOf(choiceAt(before, position)) - direction * (room - left));
        return reduction.attempt(std::move(candidate));
    });
}

} // namespace

void shiftValues(Reduction& reduction)
{
    for (ChoicePositions positions : byRange(reduction.best())) {
        std::erase_if(positions, [&](ChoicePosition position) {
            return !hasChoiceAt(reduction.best(), position) || distanceOf(choiceAt(reduction.best(), position)) == 0;
        });
        shiftGroup(reduction, positions);
    }
}

} // namespace whittle::engine
