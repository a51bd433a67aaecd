#pragma once

#include "core/case.hpp"
#include "core/random.hpp"
#include "core/settings.hpp"
#include "threads/instrumented/conflicts.hpp"

#include <memory>

namespace whittle::engine {

/// A chance to switch threads.
struct SchedulePoint {
    /// The switch that would be stored for this point. Its `thread` is the one that runs next if there is no switch.
    Switch usual;
    /// The thread that has reached the point.
    std::uint8_t thread = 0;
    /// One bit for each thread that may run next.
    std::uint32_t choices = 0;
    /// Whether a switch here can matter, as far as is known.
    bool isWorthwhile = false;
};

/// Decides which thread runs after each point of one attempt.
class SchedulePolicy {
public:
    SchedulePolicy() = default;
    SchedulePolicy(const SchedulePolicy&) = delete;
    virtual ~SchedulePolicy() = default;

    /// A thread that is not among the point's choices counts as the usual one.
    virtual std::uint8_t choose(const SchedulePoint& point) = 0;
    /// Returns whether `choose` must be asked at a point that is not worthwhile, and where the thread could go on.
    virtual bool mayActAt(const Switch&) const { return false; }
};

/// Follows a stored schedule.
std::unique_ptr<SchedulePolicy> plannedPolicy(const std::vector<Switch>& schedule);

/// Makes just one switch: to `next`, at the `index`th worthwhile point of `thread`.
std::unique_ptr<SchedulePolicy> singleSwitchPolicy(std::uint8_t thread, std::uint32_t index, std::uint8_t next);

/// Invents a schedule for threads that are expected to pass this many worthwhile points.
std::unique_ptr<SchedulePolicy> randomPolicy(SchedulePolicyKind kind, const PointCounts& counts, Random& random);

} // namespace whittle::engine
