#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {

void deletePairs(Reduction& reduction)
{
    // All pairs of a long case would take its length cubed.
    constexpr std::size_t shortCase = 48;
    for (std::size_t first = 0; first < reduction.length(); ++first) {
        const std::size_t reach = reduction.length() <= shortCase ? shortCase : isLong(reduction) ? 2 : 8;
        for (std::size_t second = first + 2; second < reduction.length() && second <= first + reach; ++second) {
            Tape candidate = without(reduction.best(), second);
            candidate.steps.erase(candidate.steps.begin() + static_cast<std::ptrdiff_t>(first));
            if (reduction.attempt(std::move(candidate)))
                second = first + 1;
        }
    }
}

} // namespace whittle::engine
