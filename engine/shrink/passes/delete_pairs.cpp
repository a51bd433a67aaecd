#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {

void deletePairs(Reduction& reduction)
{
    // Trying all pairs takes cubic time, so in a longer case only nearby steps are paired.
    constexpr std::size_t shortCase = 48;
    for (std::size_t first = 0; first < reduction.length(); ++first) {
        std::size_t reach = shortCase;
        if (reduction.length() > shortCase)
            reach = isLong(reduction) ? 2 : 8;
        for (std::size_t second = first + 2; second < reduction.length() && second <= first + reach; ++second) {
            Tape candidate = without(reduction.best(), second);
            candidate.steps.erase(candidate.steps.begin() + static_cast<std::ptrdiff_t>(first));
            if (reduction.attempt(std::move(candidate)))
                second = first + 1;
        }
    }
}

} // namespace whittle::engine
