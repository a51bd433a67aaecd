#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {

void renumber(Reduction& reduction)
{
    Tape simplest = reduction.best();
    Tape counted = reduction.best();
    Tape countedFromOne = reduction.best();
    for (const ChoicePositions& positions : byRange(reduction.best())) {
        std::map<Wide, Wide> ranks;
        for (const ChoicePosition position : positions) {
            const Choice& choice = choiceAt(reduction.best(), position);
            const Wide origin = originOf(choice);
            const Wide rank = ranks.try_emplace(numberOf(choice), ranks.size()).first->second;
            const Wide direction = highest(choice) > origin ? 1 : -1;
            setNumber(choiceAt(simplest, position), origin);
            setNumber(choiceAt(counted, position), origin + direction * rank);
            setNumber(choiceAt(countedFromOne, position), origin + direction * (rank + 1));
        }
    }
    // Counting from one is tried too, because the simplest value often hides a bug, as a zero equal to a default does.
    for (Tape* candidate : {&simplest, &counted, &countedFromOne})
        if (reduction.attempt(std::move(*candidate)))
            return;
}

} // namespace whittle::engine
