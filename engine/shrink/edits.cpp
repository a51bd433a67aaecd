#include "shrink/edits.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {

bool hasSpot(const Tape& tape, Spot spot)
{
    return spot.number <= tape.steps.size() && spot.index < tape.choicesOf(spot.number).size();
}

void eachSpot(const Descent& descent, const std::function<void(Spot)>& visit)
{
    for (std::size_t number = 0; number <= descent.length(); ++number)
        for (Spot spot{number, 0}; hasSpot(descent.best(), spot); ++spot.index)
            visit(spot);
}

std::vector<Spots> byRange(const Tape& tape)
{
    std::vector<Spots> groups;
    std::map<std::tuple<Choice::Kind, std::uint64_t, std::uint64_t, std::uint8_t>, std::size_t> known;
    for (std::size_t number = 0; number <= tape.steps.size(); ++number) {
        for (Spot spot{number, 0}; hasSpot(tape, spot); ++spot.index) {
            const Choice& choice = choiceAt(tape, spot);
            if (!isPlain(choice))
                continue;
            const auto [entry, added] =
                known.try_emplace({choice.kind, choice.low, choice.high, choice.flags}, groups.size());
            if (added)
                groups.emplace_back();
            groups[entry->second].push_back(spot);
        }
    }
    return groups;
}

Tape without(const Tape& tape, std::size_t first, std::size_t count)
{
    Tape rest{tape.start, {}, tape.scheduled, tape.schedule};
    rest.steps.reserve(tape.steps.size());
    for (std::size_t i = 0; i < tape.steps.size(); ++i)
        if (i < first || i >= first + count)
            rest.steps.push_back(tape.steps[i]);
    return rest;
}

Tape withNode(Tape tape, Spot spot, std::span<const Choice> node)
{
    Choices& choices = tape.choicesOf(spot.number);
    const auto end = static_cast<std::ptrdiff_t>(std::min(nodeEnd(choices, spot.index), choices.size()));
    const auto place = choices.erase(choices.begin() + static_cast<std::ptrdiff_t>(spot.index), choices.begin() + end);
    choices.insert(place, node.begin(), node.end());
    return tape;
}

void minimise(Wide size, const std::function<bool(Wide)>& works)
{
    constexpr Wide triedInTurn = 4;
    for (Wide small = 0; small < std::min(size, triedInTurn); ++small)
        if (works(small))
            return;
    for (Wide power = Wide{1} << 64U; power > 0; power >>= 1U)
        if (size - power >= triedInTurn && works(size - power))
            size -= power;
}

void lowerTogether(Descent& descent, const Spots& spots)
{
    const Choice first = choiceAt(descent.best(), spots.front());
    const auto setAll = [&](Wide number) {
        Tape candidate = descent.best();
        for (const Spot spot : spots)
            if (hasSpot(candidate, spot) && choiceAt(candidate, spot).kind == first.kind)
                setNumber(choiceAt(candidate, spot), number);
        return descent.attempt(std::move(candidate));
    };
    const Wide origin = originOf(first);
    Wide size = distanceOf(first);
    Wide direction = numberOf(first) < origin ? -1 : 1;
    if (size == 0 || setAll(origin))
        return;
    if (direction < 0 && highest(first) > origin && setAll(origin + size)) {
        direction = 1;
        size = std::min(size, highest(first) - origin);
    }
    if (isLong(descent) && !setAll(origin + direction * (size - 1)))
        return;
    minimise(size, [&](Wide smaller) { return setAll(origin + direction * smaller); });
}

} // namespace whittle::engine
