#include "shrink/passes/edits.hpp"
#include "shrink/passes/elements.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <bit>

namespace whittle::engine {

namespace {

bool isSimplestBlock(std::span<const Choice> choices)
{
    for (std::size_t i = 0; i < choices.size(); ++i)
        if (complexityOf(choices[i]) > 0 || (choices[i].isList() && Elements(choices, i).size() > choices[i].low))
            return false;
    return true;
}

void simplifyBlocksOf(Reduction& reduction, ChoicePosition position)
{
    constexpr std::size_t manyElements = 64;
    // When this many blocks of one size are needed, the values matter throughout, and smaller blocks will not help.
    constexpr std::size_t mostMisses = 16;
    Elements elements(reduction.best().choicesOf(position.number), position.index);
    if (elements.size() < manyElements)
        return;
    for (std::size_t block = std::bit_ceil(elements.size()); block > 1; block /= 2) {
        std::size_t misses = 0;
        for (std::size_t first = 0; first < elements.size(); first += block) {
            const std::size_t count = std::min(block, elements.size() - first);
            if (isSimplestBlock(elements.of(reduction.best().choicesOf(position.number), first, count)))
                continue;
            // Any generator reads an empty choice as its simplest value.
            Tape candidate = reduction.best();
            elements.replace(candidate.choicesOf(position.number), first, count, Choices(count));
            if (!reduction.attempt(std::move(candidate))) {
                if (++misses == mostMisses)
                    return;
            } else if (hasChoiceAt(reduction.best(), position)) {
                elements = Elements(reduction.best().choicesOf(position.number), position.index);
            } else {
                return;
            }
        }
    }
}

} // namespace

void simplifyBlocks(Reduction& reduction)
{
    forEachChoice(reduction, [&](ChoicePosition position) {
        const Choice& choice = choiceAt(reduction.best(), position);
        if (choice.isList() || isTuple(choice))
            simplifyBlocksOf(reduction, position);
    });
}

} // namespace whittle::engine
