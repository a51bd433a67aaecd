#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <algorithm>
#include <bit>

namespace whittle::engine {
namespace {

Choices nodeAt(const Tape& tape, Spot spot)
{
    const Choices& choices = tape.choicesOf(spot.number);
    const auto end = static_cast<std::ptrdiff_t>(std::min(nodeEnd(choices, spot.index), choices.size()));
    return {choices.begin() + static_cast<std::ptrdiff_t>(spot.index), choices.begin() + end};
}

/// A value that is used twice may have to stay equal, so the change goes first to all its copies.
bool replaceNode(Descent& descent, Spot spot, const Choices& smaller)
{
    const Choices node = nodeAt(descent.best(), spot);
    const auto alike = [](const Choice& left, const Choice& right) {
        return left.kind == right.kind && left.value == right.value;
    };
    Tape all = descent.best();
    std::size_t copies = 0;
    for (std::size_t number = 0; number <= all.steps.size(); ++number) {
        for (Spot other{number, 0}; hasSpot(all, other); ++other.index) {
            const std::span<const Choice> rest = std::span(all.choicesOf(number)).subspan(other.index);
            if (rest.size() >= node.size() && std::ranges::equal(rest.first(node.size()), node, alike)) {
                all = withNode(std::move(all), other, smaller);
                ++copies;
            }
        }
    }
    return (copies > 1 && descent.attempt(std::move(all))) || descent.attempt(withNode(descent.best(), spot, smaller));
}

void dropElements(Descent& descent, Spot spot)
{
    const auto dropping = [&](std::size_t first, std::size_t count) -> std::optional<Choices> {
        if (!hasSpot(descent.best(), spot) || !choiceAt(descent.best(), spot).isList())
            return std::nullopt;
        const Choices node = nodeAt(descent.best(), spot);
        const auto elements = nodesFrom(node, 1);
        if (first + count > elements.size() || elements.size() - count < node.front().low)
            return std::nullopt;
        Choices smaller{node.front()};
        for (std::size_t i = 0; i < elements.size(); ++i)
            if (i < first || i >= first + count)
                smaller.insert(smaller.end(), elements[i].begin(), elements[i].end());
        smaller.push_back(node.back());
        return smaller;
    };
    const Choices node = nodeAt(descent.best(), spot);
    const std::size_t length = nodesFrom(node, 1).size();
    const std::size_t least = node.front().low;
    if (length <= least || replaceNode(descent, spot, dropping(least, length - least).value_or(node)))
        return;
    for (std::size_t count = std::bit_floor(length - least); count > 0; count /= 2)
        for (std::size_t first = 0; const std::optional<Choices> smaller = dropping(first, count);)
            first += replaceNode(descent, spot, *smaller) ? 0 : count;
}

/// In a recursive value, a node inside another of the same shape can stand for it.
bool hoistPart(Descent& descent, Spot spot)
{
    const Choices node = nodeAt(descent.best(), spot);
    for (std::size_t inner = 1; inner < node.size(); ++inner) {
        if (node[inner].kind != node.front().kind || node[inner].flags != node.front().flags)
            continue;
        const auto end = static_cast<std::ptrdiff_t>(std::min(nodeEnd(node, inner), node.size()));
        if (replaceNode(descent, spot, {node.begin() + static_cast<std::ptrdiff_t>(inner), node.begin() + end}))
            return true;
    }
    return false;
}

void lowerAlternative(Descent& descent, Spot spot)
{
    const Choices node = nodeAt(descent.best(), spot);
    for (std::uint64_t alternative = 0; alternative < node.front().value; ++alternative) {
        Choices kept = node;
        kept.front().value = alternative;
        if (replaceNode(descent, spot, {kept.front(), kept.back()}) || replaceNode(descent, spot, kept))
            return;
    }
}

/// The length of a list may come from a number drawn before it, which then has to fall as an element goes.
void dropWithLength(Descent& descent, Spot spot)
{
    for (std::size_t element = 0; hasSpot(descent.best(), spot) && spot.index > 0;) {
        const Choices node = nodeAt(descent.best(), spot);
        const auto elements = nodesFrom(node, 1);
        const Spot before{spot.number, spot.index - 1};
        const Choice& length = choiceAt(descent.best(), before);
        if (!node.front().isList() || node.front().low != elements.size() || element >= elements.size() ||
            length.kind != Choice::Kind::Integer || distanceOf(length) == 0)
            return;
        const auto offset = static_cast<std::size_t>(elements[element].data() - node.data());
        Tape candidate = withNode(descent.best(), {spot.number, spot.index + offset}, {});
        setNumber(choiceAt(candidate, before), numberOf(length) - 1);
        element += descent.attempt(std::move(candidate)) ? 0U : 1U;
    }
}

} // namespace

void shortenGroups(Descent& descent)
{
    eachSpot(descent, [&](Spot spot) {
        const auto opens = [&] { return hasSpot(descent.best(), spot) && choiceAt(descent.best(), spot).opens(); };
        if (opens() && choiceAt(descent.best(), spot).kind == Choice::Kind::Option)
            lowerAlternative(descent, spot);
        for (bool hoisted = true; hoisted && opens();)
            hoisted = hoistPart(descent, spot);
        if (opens() && choiceAt(descent.best(), spot).isList()) {
            dropElements(descent, spot);
            dropWithLength(descent, spot);
        }
    });
}

} // namespace whittle::engine
