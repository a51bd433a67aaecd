#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {
namespace {

bool deleteOneAdjusting(Reduction& reduction, std::size_t index)
{
    constexpr std::size_t mostNumbers = 16;
    const Tape rest = without(reduction.best(), index);
    std::vector<Wide> amounts{-1, 1};
    for (const Choice& choice : reduction.best().steps[index].choices)
        if (choice.kind == Choice::Kind::Integer && amounts.size() < 6)
            amounts.insert(amounts.end(), {-numberOf(choice), numberOf(choice)});
    for (const ChoicePositions& positions : byRange(rest)) {
        for (const Wide amount : amounts) {
            Tape allLater = rest;
            for (std::size_t i = 0; i < positions.size() && choiceAt(rest, positions[i]).kind == Choice::Kind::Integer;
                 ++i) {
                const Wide number = numberOf(choiceAt(rest, positions[i])) + amount;
                if (positions[i].number > index)
                    setNumber(choiceAt(allLater, positions[i]), number);
                if (i + mostNumbers < positions.size())
                    continue;
                Tape alone = rest;
                setNumber(choiceAt(alone, positions[i]), number);
                if (reduction.attempt(std::move(alone)))
                    return true;
            }
            if (reduction.attempt(std::move(allLater)))
                return true;
        }
    }
    return false;
}

} // namespace

void deleteAndAdjust(Reduction& reduction)
{
    for (std::size_t index = 0; index < reduction.length();)
        if (!deleteOneAdjusting(reduction, index))
            ++index;
}

} // namespace whittle::engine
