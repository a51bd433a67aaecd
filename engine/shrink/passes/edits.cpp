#include "shrink/passes/edits.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {

bool hasChoiceAt(const Tape& tape, ChoicePosition position)
{
    return position.number <= tape.steps.size() && position.index < tape.choicesOf(position.number).size();
}

void forEachChoice(const Reduction& reduction, const std::function<void(ChoicePosition)>& visit)
{
    for (std::size_t number = 0; number <= reduction.length(); ++number)
        for (ChoicePosition position{number, 0}; hasChoiceAt(reduction.best(), position); ++position.index)
            visit(position);
}

std::vector<ChoicePositions> byRange(const Tape& tape)
{
    std::vector<ChoicePositions> groups;
    std::map<std::tuple<Choice::Kind, std::uint64_t, std::uint64_t, std::uint8_t>, std::size_t> known;
    for (std::size_t number = 0; number <= tape.steps.size(); ++number) {
        for (ChoicePosition position{number, 0}; hasChoiceAt(tape, position); ++position.index) {
            const Choice& choice = choiceAt(tape, position);
            if (!isPlain(choice))
                continue;
            const auto [entry, added] =
                known.try_emplace({choice.kind, choice.low, choice.high, choice.flags}, groups.size());
            if (added)
                groups.emplace_back();
            groups[entry->second].push_back(position);
        }
    }
    return groups;
}

Tape without(const Tape& tape, std::size_t first, std::size_t count)
{
    Tape rest{
        .start = tape.start, .steps = {}, .scheduled = tape.scheduled, .schedule = tape.schedule, .heap = tape.heap};
    rest.steps.reserve(tape.steps.size());
    for (std::size_t i = 0; i < tape.steps.size(); ++i)
        if (i < first || i >= first + count)
            rest.steps.push_back(tape.steps[i]);
    return rest;
}

Tape withNode(Tape tape, ChoicePosition position, std::span<const Choice> node)
{
    Choices& choices = tape.choicesOf(position.number);
    const auto end = static_cast<std::ptrdiff_t>(std::min(nodeEnd(choices, position.index), choices.size()));
    const auto place =
        choices.erase(choices.begin() + static_cast<std::ptrdiff_t>(position.index), choices.begin() + end);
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

void lowerTogether(Reduction& reduction, const ChoicePositions& positions)
{
    const Choice first = choiceAt(reduction.best(), positions.front());
    const auto setAll = [&](Wide number) {
        Tape candidate = reduction.best();
        for (const ChoicePosition position : positions)
            if (hasChoiceAt(candidate, position) && choiceAt(candidate, position).kind == first.kind)
                setNumber(choiceAt(candidate, position), number);
        return reduction.attempt(std::move(candidate));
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
    if (isLong(reduction) && !setAll(origin + direction * (size - 1)))
        return;
    minimise(size, [&](Wide smaller) { return setAll(origin + direction * smaller); });
}

} // namespace whittle::engine
