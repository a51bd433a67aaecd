#include "threads/instrumented/conflicts.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

namespace whittle::engine {

bool Conflicts::learn(std::vector<Access> accesses)
{
    const std::size_t known = callers_.size();
    std::ranges::sort(accesses, {}, &Access::address);
    for (auto first = accesses.begin(); first != accesses.end();) {
        const auto last =
            std::find_if(first, accesses.end(), [&](const Access& access) { return access.address != first->address; });
        const std::span<const Access> same(std::exchange(first, last), last);

        std::uint32_t threads = 0;
        std::uint64_t commonLocks = UINT64_MAX;
        bool written = false;
        for (const Access& access : same) {
            threads |= 1U << access.thread;
            commonLocks &= access.locks;
            written |= access.writes;
        }
        if (written && commonLocks == 0 && std::popcount(threads) > 1)
            for (const Access& access : same) {
                callers_.insert(access.caller);
                mayHave_.set(access.caller % mayHave_.size());
            }
    }
    return callers_.size() > known;
}

} // namespace whittle::engine
