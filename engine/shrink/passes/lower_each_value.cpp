#include "shrink/passes/edits.hpp"
#include "shrink/passes/lower_real.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {

void lowerEachValue(Reduction& reduction)
{
    forEachChoice(reduction, [&](ChoicePosition position) {
        const Choice& choice = choiceAt(reduction.best(), position);
        if (choice.kind == Choice::Kind::Real)
            lowerReal(reduction, position);
        else if (isPlain(choice) || choice.kind == Choice::Kind::Pick)
            lowerTogether(reduction, {position});
    });
}

} // namespace whittle::engine
