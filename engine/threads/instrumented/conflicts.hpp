#pragma once

#include "core/limits.hpp"

#include <array>
#include <bitset>
#include <unordered_set>
#include <vector>

namespace whittle::engine {

/// One access to memory or to a lock by a scheduled thread.
struct Access {
    std::uintptr_t address = 0;
    /// The instruction that made it.
    std::uintptr_t caller = 0;
    /// One bit for each lock that the thread held. Two locks may share a bit.
    std::uint64_t locks = 0;
    std::uint8_t thread = 0;
    bool writes = false;
    /// Set in a round of a long loop that is not worth a switch.
    bool isThinned = false;
};

/// How many points worth a switch each thread passed.
using PointCounts = std::array<std::uint32_t, limits::scheduledThreads>;

/// The instructions at which a switch can matter in one case. They are those that touched an address that another
/// thread touched too, where one of them wrote and they held no common lock.
/// Addresses change from one attempt to the next, and instructions do not.
class Conflicts {
public:
    /// Adds what one attempt did. Returns whether that showed a new instruction.
    bool learn(std::vector<Access> accesses);

    bool has(std::uintptr_t caller) const { return mayHave_[caller % mayHave_.size()] && callers_.contains(caller); }
    bool empty() const { return callers_.empty(); }

private:
    std::unordered_set<std::uintptr_t> callers_;
    /// Answers quickly for most instructions, which are in no conflict.
    std::bitset<8192> mayHave_;
};

} // namespace whittle::engine
