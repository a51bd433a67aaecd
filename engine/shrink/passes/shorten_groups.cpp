#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <bit>

namespace whittle::engine {
namespace {

Choices nodeAt(const Tape& tape, ChoicePosition position)
{
    const Choices& choices = tape.choicesOf(position.number);
    const auto end = static_cast<std::ptrdiff_t>(std::min(nodeEnd(choices, position.index), choices.size()));
    return {choices.begin() + static_cast<std::ptrdiff_t>(position.index), choices.begin() + end};
}

/// A value that is used twice may have to stay equal, so this first tries replacing all its copies.
bool replaceNode(Reduction& reduction, ChoicePosition position, const Choices& smaller)
{
    const Choices node = nodeAt(reduction.best(), position);
    const auto alike = [](const Choice& left, const Choice& right) {
        return left.kind == right.kind && left.value == right.value;
    };
    Tape all = reduction.best();
    std::size_t copies = 0;
    for (std::size_t number = 0; number <= all.steps.size(); ++number) {
        for (ChoicePosition other{number, 0}; hasChoiceAt(all, other); ++other.index) {
            const std::span<const Choice> rest = std::span(all.choicesOf(number)).subspan(other.index);
            if (rest.size() >= node.size() && std::ranges::equal(rest.first(node.size()), node, alike)) {
                all = withNode(std::move(all), other, smaller);
                ++copies;
            }
        }
    }
    return (copies > 1 && reduction.attempt(std::move(all))) ||
           reduction.attempt(withNode(reduction.best(), position, smaller));
}

void dropElements(Reduction& reduction, ChoicePosition position)
{
    const auto withoutElements = [&](std::size_t first, std::size_t count) -> std::optional<Choices> {
        if (!hasChoiceAt(reduction.best(), position) || !choiceAt(reduction.best(), position).isList())
            return std::nullopt;
        const Choices node = nodeAt(reduction.best(), position);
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
    const Choices node = nodeAt(reduction.best(), position);
    const std::size_t length = nodesFrom(node, 1).size();
    const std::size_t least = node.front().low;
    if (length <= least || replaceNode(reduction, position, withoutElements(least, length - least).value_or(node)))
        return;
    for (std::size_t count = std::bit_floor(length - least); count > 0; count /= 2)
        for (std::size_t first = 0; const std::optional<Choices> smaller = withoutElements(first, count);)
            if (!replaceNode(reduction, position, *smaller))
                first += count;
}

/// Tries replacing a node of a recursive value with a node of the same shape inside it.
bool hoistPart(Reduction& reduction, ChoicePosition position)
{
    const Choices node = nodeAt(reduction.best(), position);
    for (std::size_t inner = 1; inner < node.size(); ++inner) {
        if (node[inner].kind != node.front().kind || node[inner].flags != node.front().flags)
            continue;
        const auto end = static_cast<std::ptrdiff_t>(std::min(nodeEnd(node, inner), node.size()));
        if (replaceNode(reduction, position, {node.begin() + static_cast<std::ptrdiff_t>(inner), node.begin() + end}))
            return true;
    }
    return false;
}

void lowerAlternative(Reduction& reduction, ChoicePosition position)
{
    const Choices node = nodeAt(reduction.best(), position);
    for (std::uint64_t alternative = 0; alternative < node.front().value; ++alternative) {
        Choices kept = node;
        kept.front().value = alternative;
        if (replaceNode(reduction, position, {kept.front(), kept.back()}) || replaceNode(reduction, position, kept))
            return;
    }
}

/// The length of a list may come from the number drawn before it, so this drops an element and lowers that number.
void dropWithLength(Reduction& reduction, ChoicePosition position)
{
    for (std::size_t element = 0; hasChoiceAt(reduction.best(), position) && position.index > 0;) {
        const Choices node = nodeAt(reduction.best(), position);
        const auto elements = nodesFrom(node, 1);
        const ChoicePosition before{position.number, position.index - 1};
        const Choice& length = choiceAt(reduction.best(), before);
        if (!node.front().isList() || node.front().low != elements.size() || element >= elements.size() ||
            length.kind != Choice::Kind::Integer || distanceOf(length) == 0)
            return;
        const auto offset = static_cast<std::size_t>(elements[element].data() - node.data());
        Tape candidate = withNode(reduction.best(), {position.number, position.index + offset}, {});
        setNumber(choiceAt(candidate, before), numberOf(length) - 1);
        if (!reduction.attempt(std::move(candidate)))
            ++element;
    }
}

} // namespace

void shortenGroups(Reduction& reduction)
{
    forEachChoice(reduction, [&](ChoicePosition position) {
        const auto opens = [&] {
            return hasChoiceAt(reduction.best(), position) && choiceAt(reduction.best(), position).opens();
        };
        if (opens() && choiceAt(reduction.best(), position).kind == Choice::Kind::Option)
            lowerAlternative(reduction, position);
        for (bool hoisted = true; hoisted && opens();)
            hoisted = hoistPart(reduction, position);
        if (opens() && choiceAt(reduction.best(), position).isList()) {
            dropElements(reduction, position);
            dropWithLength(reduction, position);
        }
    });
}

} // namespace whittle::engine
