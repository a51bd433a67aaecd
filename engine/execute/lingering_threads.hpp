#pragma once

#include "execute/check_record.hpp"

namespace whittle::engine {

/// Waits for threads that the SUT has left running, so that a check that fails on one counts for the right case.
/// Call `count` before running cases, and `await` afterwards.
class LingeringThreads {
public:
    /// `own` is the number of threads that Whittle has started for concurrent cases.
    void count(std::size_t own);
    /// Returns once the new threads have ended or a check has failed, or else after a short while.
    void await(std::size_t own, const CheckRecord& check);

private:
    std::int64_t before_ = 0;
    /// Threads that never end, such as those of a pool, are waited for only this many times.
    unsigned timeoutsLeft_ = 3;
};

} // namespace whittle::engine
