#pragma once

#include "execute/play.hpp"
#include "threads/branch_runner.hpp"

namespace whittle::engine {

/// Runs concurrent cases. One case takes several attempts: other schedules if the SUT has marks, and otherwise
/// repeats with other delays. The instance and the journal are left with the attempt that failed, or the last.
class ConcurrentPlayer {
public:
    enum class Purpose : std::uint8_t {
        /// One random schedule, or a few repeats.
        Search,
        /// The given schedule and then others, those with the fewest switches first; or many repeats.
        Shrink,
        /// The given schedule alone if there is one; else as Shrink, for longer.
        Replay
    };
    struct Request {
        Purpose purpose = Purpose::Search;
        bool scheduled = false;
        std::vector<Switch> schedule{};
        std::uint64_t seed = 0;
    };

    PlayResult play(StepSource& source, const PlayOptions& how, const Request& request);

    /// Of the last attempt, if its branches ran to their ends.
    std::optional<Linearization> linearization;
    /// Only while tracing.
    std::optional<Value> finalSut;
    /// The check of some attempt ran out of budget.
    bool undecided = false;

private:
    struct Timing {
        enum Kind : std::uint8_t { Free, Planned, Invented } kind = Free;
        std::vector<Switch> schedule{};
    };

    PlayResult attempt(StepSource& source, const PlayOptions& how, const Timing& timing, OrderCheck orderCheck);
    void runEnding(StepSource& source, const PlayOptions& how, const Timing& timing, OrderCheck orderCheck);
    void judge(Instance& instance, PluginModel& model, const RewindableModel::Saved& start, BranchPlan& plan,
               Tracer* tracer);

    ThreadPool pool_;
    Random random_;
    /// What the last attempt showed.
    bool branched_ = false;
    bool marked_ = false;
    std::vector<std::uint8_t> alternatives_;
    /// How often taking turns has had to be given up, at a tenth of a second or more each time.
    unsigned rescues_ = 0;
};

} // namespace whittle::engine
