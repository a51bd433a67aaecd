#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// Bisection misses a value that must be a multiple of 7, say.
void scanSmallValues(Descent& descent, Spot spot)
{
    constexpr Wide farthest = 40;
    const Choice start = choiceAt(descent.best(), spot);
    Spots equal;
    eachSpot(descent, [&](Spot other) {
        const Choice& choice = choiceAt(descent.best(), other);
        if (choice.kind == start.kind && choice.value == start.value)
            equal.push_back(other);
    });
    const auto setting = [&](const Spots& spots, Wide number) {
        Tape candidate = descent.best();
        for (const Spot each : spots)
            setNumber(choiceAt(candidate, each), number);
        return descent.attempt(std::move(candidate));
    };
    const Wide origin = originOf(start);
    const Wide direction = numberOf(start) < origin ? -1 : 1;
    for (Wide size = 1; size <= std::min(farthest, distanceOf(start)); ++size)
        for (const Wide number : {origin + size, origin - size, numberOf(start) - direction * size})
            if (setting(equal, number) || setting({spot}, number))
                return;
}

/// An index, a size or a count elsewhere may depend on the step that goes.
bool deleteAndAdjust(Descent& descent, std::size_t index)
{
    constexpr std::size_t mostNumbers = 16;
    const Tape rest = without(descent.best(), index);
    std::vector<Wide> amounts{-1, 1};
    for (const Choice& choice : descent.best().steps[index].choices)
        if (choice.kind == Choice::Kind::Integer && amounts.size() < 6)
            amounts.insert(amounts.end(), {-numberOf(choice), numberOf(choice)});
    for (const Spots& spots : byRange(rest)) {
        for (const Wide amount : amounts) {
            Tape allLater = rest;
            for (std::size_t i = 0; i < spots.size() && choiceAt(rest, spots[i]).kind == Choice::Kind::Integer; ++i) {
                const Wide number = numberOf(choiceAt(rest, spots[i])) + amount;
                if (spots[i].number > index)
                    setNumber(choiceAt(allLater, spots[i]), number);
                if (i + mostNumbers < spots.size())
                    continue;
                Tape alone = rest;
                setNumber(choiceAt(alone, spots[i]), number);
                if (descent.attempt(std::move(alone)))
                    return true;
            }
            if (descent.attempt(std::move(allLater)))
                return true;
        }
    }
    return false;
}

} // namespace

void scanValues(Descent& descent)
{
    for (std::size_t index = 0; index < descent.length();)
        index += deleteAndAdjust(descent, index) ? 0U : 1U;
    eachSpot(descent, [&](Spot spot) {
        if (isPlain(choiceAt(descent.best(), spot)) && distanceOf(choiceAt(descent.best(), spot)) > 0)
            scanSmallValues(descent, spot);
    });
}

} // namespace whittle::engine
