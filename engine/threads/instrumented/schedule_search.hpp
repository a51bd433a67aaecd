#pragma once

#include "threads/instrumented/schedule_policy.hpp"

#include <functional>

namespace whittle::engine {

/// What one scheduled attempt at a case showed.
struct AttemptResult {
    /// False if the case has failed or cannot be scheduled, so that no further attempt is of use.
    bool goesOn = false;
    /// It is empty unless they were asked for.
    std::vector<Access> accesses{};
    PointCounts points{};
};

/// Chooses the schedules that one case of an instrumented build is tried with. Each method stops at the first attempt
/// that does not go on, and returns whether all did.
class ScheduleSearch {
public:
    enum class Accesses : std::uint8_t { Ignored, Noted };
    using Attempt = std::function<AttemptResult(std::unique_ptr<SchedulePolicy>, const Conflicts&, Accesses)>;

    ScheduleSearch(Attempt attempt, std::uint64_t seed) : attempt_(std::move(attempt)), random_(seed) {}

    /// Call this first.
    bool tryPlanned(const std::vector<Switch>& schedule);
    /// Tries a few random schedules: more for a case with more conflicts, and none for one without.
    bool tryRandom(SchedulePolicyKind kind);
    /// Tries about `count` schedules: those with one switch, those like `near`, and then random ones.
    bool tryOthers(const std::vector<Switch>& near, unsigned count);

    bool sawConflicts() const { return !conflicts_.empty(); }

private:
    bool attempt(std::unique_ptr<SchedulePolicy> policy, Accesses accesses);
    bool trySingleSwitches(unsigned most);
    std::uint64_t pointCount() const;

    Attempt attempt_;
    Random random_;
    Conflicts conflicts_;
    PointCounts points_{};
};

} // namespace whittle::engine
