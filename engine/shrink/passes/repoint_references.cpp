#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>

namespace whittle::engine {

void repointReferences(Reduction& reduction)
{
    constexpr std::size_t mostTried = 4;
    for (std::size_t maker = reduction.length(); maker-- > 0;) {
        std::size_t tried = 0;
        for (std::size_t earlier = 0; earlier < maker && maker < reduction.length() && tried < mostTried; ++earlier) {
            const TapeStep& made = reduction.best().steps[maker];
            const TapeStep& other = reduction.best().steps[earlier];
            if (other.command != made.command)
                continue;
            Tape candidate = without(reduction.best(), maker);
            bool used = false;
            for (TapeStep& step : candidate.steps) {
                for (Choice& choice : step.choices) {
                    if (choice.isReference() && choice.low == static_cast<std::uint64_t>(made.id)) {
                        choice.low = static_cast<std::uint64_t>(other.id);
                        used = true;
                    }
                }
            }
            if (!used || reduction.attempt(std::move(candidate)))
                break;
            ++tried;
        }
    }
}

} // namespace whittle::engine
