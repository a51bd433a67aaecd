#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

namespace whittle::engine {

void deletePairs(Descent& descent)
{
    // All pairs of a long case would take its length cubed.
    constexpr std::size_t shortCase = 48;
    for (std::size_t first = 0; first < descent.length(); ++first) {
        const std::size_t reach = descent.length() <= shortCase ? shortCase : isLong(descent) ? 2 : 8;
        for (std::size_t second = first + 2; second < descent.length() && second <= first + reach; ++second) {
            Tape candidate = without(descent.best(), second);
            candidate.steps.erase(candidate.steps.begin() + static_cast<std::ptrdiff_t>(first));
            if (descent.attempt(std::move(candidate)))
                second = first + 1;
        }
    }
}

} // namespace whittle::engine
