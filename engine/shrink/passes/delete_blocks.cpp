#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <bit>

namespace whittle::engine {

void deleteBlocks(Reduction& reduction)
{
    // What a failure needs often lies just before it, and a short ending is the cheapest candidate to run.
    const std::size_t length = reduction.length();
    for (std::size_t kept = 1; 2 * kept <= length; kept *= 2)
        if (reduction.attempt(without(reduction.best(), 0, length - kept)))
            break;

    for (std::size_t size = std::bit_floor(reduction.length() / 2 | 1U); size > 0; size /= 2) {
        // Larger blocks leave out the last step, because the failure seldom survives without it.
        const std::size_t spared = size > 1 ? 1 : 0;
        for (std::size_t first = 0; first + size + spared <= reduction.length();)
            if (!reduction.attempt(without(reduction.best(), first, size)))
                first += size;
    }
}

} // namespace whittle::engine
