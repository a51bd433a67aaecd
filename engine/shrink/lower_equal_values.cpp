#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <map>

namespace whittle::engine {

void lowerEqualValues(Descent& descent)
{
    // Across ranges too: one command may take a key as an int and another as a size.
    std::map<std::pair<Choice::Kind, Wide>, std::size_t> known;
    std::vector<Spots> groups;
    eachSpot(descent, [&](Spot spot) {
        const Choice& choice = choiceAt(descent.best(), spot);
        const bool ofFixedPool = choice.kind == Choice::Kind::Pick && !choice.isReference();
        if ((!isPlain(choice) && !ofFixedPool) || distanceOf(choice) == 0)
            return;
        const auto [entry, added] = known.try_emplace({choice.kind, numberOf(choice)}, groups.size());
        if (added)
            groups.emplace_back();
        groups[entry->second].push_back(spot);
    });
    for (const Spots& spots : groups)
        if (spots.size() > 1 && hasSpot(descent.best(), spots.front()) &&
            choiceAt(descent.best(), spots.front()).isNumber())
            lowerTogether(descent, spots);
}

} // namespace whittle::engine
