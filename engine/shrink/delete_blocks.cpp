#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <bit>

namespace whittle::engine {

void deleteBlocks(Descent& descent)
{
    // What a failure needs often lies just before it, and a short ending is the cheapest candidate to run.
    const std::size_t length = descent.length();
    for (std::size_t kept = 1; 2 * kept <= length; kept *= 2)
        if (descent.attempt(without(descent.best(), 0, length - kept)))
            break;

    for (std::size_t size = std::bit_floor(descent.length() / 2 | 1U); size > 0; size /= 2) {
        // Larger blocks spare the last step: the failure seldom survives without it.
        const std::size_t spared = size > 1 ? 1 : 0;
        for (std::size_t first = 0; first + size + spared <= descent.length();)
            if (!descent.attempt(without(descent.best(), first, size)))
                first += size;
    }
}

} // namespace whittle::engine
