#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {

void deleteRuns(Reduction& reduction)
{
    const std::size_t longest = isLong(reduction) ? 3 : 6;
    for (std::size_t size = 2; size <= longest; ++size)
        for (std::size_t first = 0; first + size <= reduction.length();)
            if (!reduction.attempt(without(reduction.best(), first, size)))
                ++first;
}

} // namespace whittle::engine
