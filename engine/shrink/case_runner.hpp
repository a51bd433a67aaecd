#pragma once

#include "core/settings.hpp"
#include "core/tape.hpp"

namespace whittle::engine {

/// The interface through which the shrinker runs cases. WorkerCaseRunner implements it with a worker.
class CaseRunner {
public:
    struct Found {
        std::uint64_t runs = 0;
        /// The last run, if it failed. Its `steps` is the total of all the runs.
        Execution last;
    };

    CaseRunner() = default;
    CaseRunner(const CaseRunner&) = delete;
    virtual ~CaseRunner() = default;

    virtual Execution run(const Tape& tape) = 0;
    /// Works as `run` does, and also fills in Execution::observations.
    virtual Execution observe(const Tape& tape) { return run(tape); }
    /// From now on, a candidate with fewer calls or no schedule is tried with many schedules, and not just a few.
    virtual void searchSchedulesHarder() {}
    /// Returns the tape as it would run, using only the model. Returns nothing if the test does not allow that.
    virtual std::optional<Tape> runOnModel(const Tape& tape) = 0;
    /// Runs short random cases like `tape`, numbered from `first`, until one fails.
    virtual Found searchNear(const Tape& tape, std::uint64_t first, std::uint64_t count) = 0;

    /// Returns how many cases it can run at once.
    virtual unsigned width() const { return 1; }
    /// Names the tapes that `run` is likely to be given next, the likeliest first. It replaces any earlier list.
    virtual void anticipate(const std::vector<Tape>&) {}
    /// Returns how much longer the calls so far would have taken with one case at a time.
    virtual Seconds timeSaved() const { return Seconds(0); }
};

} // namespace whittle::engine
