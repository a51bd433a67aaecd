#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {

void renumber(Descent& descent)
{
    Tape simplest = descent.best();
    Tape counted = descent.best();
    Tape countedFromOne = descent.best();
    for (const Spots& spots : byRange(descent.best())) {
        std::map<Wide, Wide> ranks;
        for (const Spot spot : spots) {
            const Choice& choice = choiceAt(descent.best(), spot);
            const Wide origin = originOf(choice);
            const Wide rank = ranks.try_emplace(numberOf(choice), ranks.size()).first->second;
            const Wide direction = highest(choice) > origin ? 1 : -1;
            setNumber(choiceAt(simplest, spot), origin);
            setNumber(choiceAt(counted, spot), origin + direction * rank);
            setNumber(choiceAt(countedFromOne, spot), origin + direction * (rank + 1));
        }
    }
    // The simplest value is often one that a bug cannot show with, such as a zero that equals the default.
    for (Tape* candidate : {&simplest, &counted, &countedFromOne})
        if (descent.attempt(std::move(*candidate)))
            return;
}

} // namespace whittle::engine
