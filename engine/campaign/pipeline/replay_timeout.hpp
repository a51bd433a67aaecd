#pragma once

#include "core/run_statistics.hpp"
#include "core/settings.hpp"

namespace whittle::engine {

/// The step timeout under which a failure is replayed and shrunk. Every candidate that hangs costs the whole
/// timeout, so it is kept as far below the user's own as the test's speed allows.
class ReplayTimeout {
public:
    /// Starts at `full`, the step timeout that the user set.
    explicit ReplayTimeout(Seconds full) : full_(full), current_(full) {}

    Seconds full() const { return full_; }
    Seconds current() const { return current_; }
    bool isFull() const { return current_ == full_; }

    /// For a hang: sets it far above the mean time of the slowest command in the search.
    void fitToSteps(const RunStatistics& statistics);
    /// For other failures: sets it well above the time that the whole failing case took.
    void fitToCase(Seconds caseTime);
    /// Multiplies it by `factor`, up to the full timeout.
    void lengthen(double factor);

private:
    Seconds full_;
    Seconds current_;
};

} // namespace whittle::engine
