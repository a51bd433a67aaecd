#include "shrink/passes/edits.hpp"
#include "shrink/passes/elements.hpp"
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

/// Replaces each copy of `node` in `choices`, and returns how many there were.
std::size_t replaceCopies(Choices& choices, std::span<const Choice> node, const Choices& smaller)
{
    const auto alike = [](const Choice& left, const Choice& right) {
        return left.kind == right.kind && left.value == right.value;
    };
    Choices changed;
    changed.reserve(choices.size());
    std::size_t copies = 0;
    for (std::span<const Choice> rest = choices; !rest.empty();) {
        const bool isCopy = rest.size() >= node.size() && std::ranges::equal(rest.first(node.size()), node, alike);
        if (isCopy)
            changed.insert(changed.end(), smaller.begin(), smaller.end());
        else
            changed.push_back(rest.front());
        copies += isCopy ? 1 : 0;
        rest = rest.subspan(isCopy ? node.size() : 1);
    }
    choices = std::move(changed);
    return copies;
}

/// A value that is used twice may have to stay equal, so this first tries replacing all its copies.
bool replaceNode(Reduction& reduction, ChoicePosition position, const Choices& smaller)
{
    const Choices node = nodeAt(reduction.best(), position);
    Tape all = reduction.best();
    std::size_t copies = 0;
    for (std::size_t number = 0; number <= all.steps.size(); ++number)
        copies += replaceCopies(all.choicesOf(number), node, smaller);
    if (copies > 1 && reduction.attempt(std::move(all)))
        return true;
    return reduction.attempt(withNode(reduction.best(), position, smaller));
}

void dropElements(Reduction& reduction, ChoicePosition position)
{
    // Trying every place in a long list takes quadratic time, and gains nothing if only its length matters.
    constexpr std::size_t longList = 256;
    constexpr std::size_t mostMissesIfLong = 8;
    Choices node = nodeAt(reduction.best(), position);
    Elements elements(node, 0);
    const std::size_t least = node.front().low;
    const auto drop = [&](std::size_t first, std::size_t count) {
        Choices smaller = node;
        elements.replace(smaller, first, count);
        return replaceNode(reduction, position, smaller);
    };
    if (elements.size() <= least || drop(least, elements.size() - least))
        return;
    for (std::size_t count = std::bit_floor(elements.size() - least); count > 0; count /= 2) {
        std::size_t misses = 0;
        for (std::size_t first = 0; first + count <= elements.size() && elements.size() - count >= least;) {
            // Dropping either of two equal neighbours gives the same list.
            const bool repeats = first > 0 && std::ranges::equal(elements.of(node, first, count),
                                                                 elements.of(node, first - count, count));
            const bool isLast = first + 2 * count > elements.size();
            const bool skipped = repeats || (elements.size() > longList && misses >= mostMissesIfLong && !isLast);
            if (skipped || !drop(first, count)) {
                misses += skipped ? 0 : 1;
                first += count;
                continue;
            }
            if (!hasChoiceAt(reduction.best(), position) || !choiceAt(reduction.best(), position).isList())
                return;
            node = nodeAt(reduction.best(), position);
            elements = Elements(node, 0);
        }
    }
}

/// Tries replacing a node of a recursive value with a node of the same shape inside it.
bool hoistPart(Reduction& reduction, ChoicePosition position)
{
    constexpr std::size_t mostTries = 100;
    const Choices node = nodeAt(reduction.best(), position);
    std::vector<Choices> tried;
    for (std::size_t inner = 1; inner < node.size() && tried.size() < mostTries; ++inner) {
        if (node[inner].kind != node.front().kind || node[inner].flags != node.front().flags)
            continue;
        Choices part = nodeAt(reduction.best(), {position.number, position.index + inner});
        if (std::ranges::find(tried, part) == tried.end() &&
            replaceNode(reduction, position, tried.emplace_back(std::move(part))))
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
        if (opens() && choiceAt(reduction.best(), position).isList())
            dropElements(reduction, position);
    });
}

} // namespace whittle::engine
