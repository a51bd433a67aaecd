#pragma once

#include "execute/play.hpp"
#include "threads/branch_runner.hpp"
#include "threads/instrumented/schedule_search.hpp"

namespace whittle::engine {

/// Runs concurrent cases, as `play` runs sequential ones. Call `play`, then read the public members.
///
/// One case takes several attempts. If the SUT is instrumented or has marks, each attempt has another schedule.
/// Otherwise the case is repeated with other delays.
/// The instance and the journal are left with the attempt that failed, or with the last one.
class ConcurrentPlayer {
public:
    enum class Purpose : std::uint8_t {
        /// Tries one random schedule, or a few repeats.
        Search,
        /// Tries the given schedule and then others, those with the fewest switches first. Without marks, repeats
        /// often.
        Shrink,
        /// Tries only the given schedule if there is one. Otherwise it works as Shrink does, but for longer.
        Replay
    };
    struct Request {
        Purpose purpose = Purpose::Search;
        bool scheduled = false;
        std::vector<Switch> schedule{};
        std::uint64_t seed = 0;
        /// These two apply to an instrumented build. There, only Search invents schedules, and Shrink tries this many
        /// after the given one.
        SchedulePolicyKind policy = SchedulePolicyKind::Mixed;
        unsigned otherSchedules = 0;
    };

    PlayResult play(StepSource& source, const PlayOptions& options, const Request& request);
    /// Returns how many threads the player keeps alive.
    std::size_t threadCount() const { return pool_.size(); }

    /// The result of checking the last attempt, if its branches ran to their ends.
    std::optional<Linearization> linearization;
    /// The SUT's state after the branches. It is set only while tracing.
    std::optional<Value> finalSut;
    /// Set if the linearizability check of any attempt ran out of budget.
    bool undecided = false;
    /// In an instrumented build: whether two threads touched the same memory, and whether they had to run freely.
    bool sawConflicts = false;
    bool ranFreely = false;

private:
    /// How the threads of one attempt interleave: freely, by `schedule`, or by a random schedule.
    struct Timing {
        enum Kind : std::uint8_t { Free, Planned, Invented } kind = Free;
        std::vector<Switch> schedule{};
        /// If this is set, it orders the threads instead.
        EventScheduler* events = nullptr;
    };

    PlayResult playWithMarks(StepSource& source, const PlayOptions& options, const Request& request);
    PlayResult playInstrumented(StepSource& source, const PlayOptions& options, const Request& request);
    /// Runs the case of the journal again with free threads, until it fails or this many times.
    PlayResult repeatFreely(Instance& instance, const PlayOptions& options, unsigned count);

    PlayResult attempt(StepSource& source, const PlayOptions& options, const Timing& timing, OrderCheck orderCheck);
    /// Plans, runs and checks the branches, once the prefix has run.
    void runConcurrentPart(StepSource& source, const PlayOptions& options, const Timing& timing, OrderCheck orderCheck);
    void checkResults(Instance& instance, PluginModel& model, const RewindableModel::Saved& start, BranchPlan& plan,
                      Tracer* tracer);

    ThreadPool pool_;
    std::vector<HookedModule> hookedModules_;
    EndChecker ends_;
    Random random_;
    /// What the last attempt showed: whether it had branches, whether it was scheduled at marks,
    /// and which threads could have taken over at each point.
    bool branched_ = false;
    bool sawMarks_ = false;
    std::vector<std::uint8_t> alternatives_;
    /// How often the scheduler has had to let the threads run freely. Each time costs a tenth of a second or more.
    unsigned rescues_ = 0;
};

} // namespace whittle::engine
