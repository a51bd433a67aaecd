#pragma once

#include "execute/play.hpp"
#include "parallel/race.hpp"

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

    Played play(Feed& feed, const Playing& how, const Request& request);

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

    Played attempt(Feed& feed, const Playing& how, const Timing& timing, Vetting vetting);
    void runEnding(Feed& feed, const Playing& how, const Timing& timing, Vetting vetting);
    void judge(Instance& instance, PluginModel& model, const Rewindable::Saved& start, Plan& plan, Tracer* tracer);

    Crew crew_;
    Random random_;
    /// What the last attempt showed.
    bool branched_ = false;
    bool marked_ = false;
    std::vector<std::uint8_t> alternatives_;
    /// How often taking turns has had to be given up, at a tenth of a second or more each time.
    unsigned rescues_ = 0;
};

} // namespace whittle::engine
