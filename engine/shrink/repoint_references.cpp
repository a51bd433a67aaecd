#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <algorithm>

namespace whittle::engine {

void repointReferences(Descent& descent)
{
    constexpr std::size_t mostTried = 4;
    for (std::size_t maker = descent.length(); maker-- > 0;) {
        std::size_t tried = 0;
        for (std::size_t earlier = 0; earlier < maker && maker < descent.length() && tried < mostTried; ++earlier) {
            const TapeStep& made = descent.best().steps[maker];
            const TapeStep& other = descent.best().steps[earlier];
            if (other.command != made.command)
                continue;
            Tape candidate = without(descent.best(), maker);
            bool used = false;
            for (TapeStep& step : candidate.steps) {
                for (Choice& choice : step.choices) {
                    if (choice.isReference() && choice.low == static_cast<std::uint64_t>(made.id)) {
                        choice.low = static_cast<std::uint64_t>(other.id);
                        used = true;
                    }
                }
            }
            if (!used || descent.attempt(std::move(candidate)))
                break;
            ++tried;
        }
    }
}

} // namespace whittle::engine
