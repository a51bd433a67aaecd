#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

namespace whittle::engine {
namespace {

bool deleteOneAdjusting(Descent& descent, std::size_t index)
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

void deleteAndAdjust(Descent& descent)
{
    for (std::size_t index = 0; index < descent.length();)
        index += deleteOneAdjusting(descent, index) ? 0U : 1U;
}

} // namespace whittle::engine
