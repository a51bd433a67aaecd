#pragma once

#include <cstdint>

namespace whittle::engine {

/// One of `count` shares of a search. Both `index` and the runs count from 1.
struct Shard {
    std::uint32_t index = 1;
    std::uint32_t count = 1;

    bool has(std::uint64_t run) const { return count > 0 && (run - 1) % count == index - 1; }
    friend bool operator==(const Shard&, const Shard&) = default;
};

} // namespace whittle::engine
