#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <map>

namespace whittle::engine {

void lowerEqualValues(Reduction& reduction)
{
    // Equal values are grouped even if their ranges differ: one command may take a key as an int, another as a size.
    std::map<std::pair<Choice::Kind, Wide>, std::size_t> known;
    std::vector<ChoicePositions> groups;
    forEachChoice(reduction, [&](ChoicePosition position) {
        const Choice& choice = choiceAt(reduction.best(), position);
        const bool ofFixedPool = choice.kind == Choice::Kind::Pick && !choice.isReference();
        if ((!isPlain(choice) && !ofFixedPool) || distanceOf(choice) == 0)
            return;
        const auto [entry, added] = known.try_emplace({choice.kind, numberOf(choice)}, groups.size());
        if (added)
            groups.emplace_back();
        groups[entry->second].push_back(position);
    });
    for (const ChoicePositions& positions : groups)
        if (positions.size() > 1 && hasChoiceAt(reduction.best(), positions.front()) &&
            choiceAt(reduction.best(), positions.front()).isNumber())
            lowerTogether(reduction, positions);
}

} // namespace whittle::engine
