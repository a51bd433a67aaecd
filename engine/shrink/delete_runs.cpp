#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

namespace whittle::engine {

void deleteRuns(Descent& descent)
{
    const std::size_t longest = isLong(descent) ? 3 : 6;
    for (std::size_t size = 2; size <= longest; ++size)
        for (std::size_t first = 0; first + size <= descent.length();)
            if (!descent.attempt(without(descent.best(), first, size)))
                ++first;
}

} // namespace whittle::engine
