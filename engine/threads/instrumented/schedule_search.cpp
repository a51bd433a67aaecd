#include "threads/instrumented/schedule_search.hpp"

#include <numeric>

namespace whittle::engine {

bool ScheduleSearch::attempt(std::unique_ptr<SchedulePolicy> policy, Accesses accesses)
{
    AttemptResult result = attempt_(std::move(policy), conflicts_, accesses);
    if (!result.goesOn)
        return false;
    // The attempt has counted only the points that were known to be worthwhile.
    const Conflicts known = accesses == Accesses::Noted ? conflicts_ : Conflicts();
    if (conflicts_.learn(result.accesses))
        for (const Access& access : result.accesses)
            result.points[access.thread] +=
                !access.isThinned && conflicts_.has(access.caller) && !known.has(access.caller) ? 1 : 0;
    // A thread that spun has passed many more points than it usually does, so a count only moves halfway.
    for (std::size_t thread = 0; thread < points_.size(); ++thread)
        points_[thread] =
            points_[thread] == 0 ? result.points[thread] : (points_[thread] + result.points[thread] + 1) / 2;
    return true;
}

std::uint64_t ScheduleSearch::pointCount() const
{
    return std::accumulate(points_.begin(), points_.end(), std::uint64_t{0});
}

bool ScheduleSearch::tryPlanned(const std::vector<Switch>& schedule)
{
    return attempt(plannedPolicy(schedule), Accesses::Noted);
}

bool ScheduleSearch::tryRandom(SchedulePolicyKind kind)
{
    constexpr std::uint64_t fewest = 4;
    constexpr std::uint64_t most = 256;
    // Calls that share nothing in one order may do so in another.
    const std::uint64_t count = sawConflicts() ? std::clamp(pointCount() / 3, fewest, most) : 1;
    for (std::uint64_t tried = 0; tried < count; ++tried)
        if (!attempt(randomPolicy(kind, points_, random_), tried % 4 == 0 ? Accesses::Noted : Accesses::Ignored))
            return false;
    return true;
}

bool ScheduleSearch::trySingleSwitches(unsigned most)
{
    constexpr std::uint8_t threadCount = limits::scheduledThreads;
    const PointCounts points = points_;
    const auto threads =
        static_cast<std::uint64_t>(points.size() - static_cast<std::size_t>(std::ranges::count(points, 0U)));
    if (threads < 2 || pointCount() * (threads - 1) > most)
        return true;
    for (std::uint8_t thread = 0; thread < threadCount; ++thread)
        for (std::uint32_t index = 0; index < points[thread]; ++index)
            for (std::uint8_t next = 0; next < threadCount; ++next)
                if (next != thread && (points[next] > 0 || next == 0) && (next > 0 || thread >= firstOwnThread) &&
                    !attempt(singleSwitchPolicy(thread, index, next), Accesses::Ignored))
                    return false;
    return true;
}

bool ScheduleSearch::tryOthers(const std::vector<Switch>& near, unsigned count)
{
    if (count == 0)
        return true;
    if ((!near.empty() && !tryPlanned({})) || !trySingleSwitches(count / 2))
        return false;
    // A small case has few schedules that differ.
    const std::uint64_t worthwhile = sawConflicts() ? pointCount() * pointCount() : 2;
    for (std::uint64_t tried = 0; tried < std::min<std::uint64_t>(count, worthwhile); ++tried) {
        std::unique_ptr<SchedulePolicy> policy;
        if (!near.empty() && tried % 4 == 1) {
            std::vector<Switch> moved = near;
            std::uint32_t& point = moved[random_.below(moved.size())].point;
            const auto distance = static_cast<std::uint32_t>(1 + random_.below(std::uint64_t{1} << random_.below(6)));
            point = random_.oneIn(2) ? point + distance : point - std::min(point, distance);
            policy = plannedPolicy(moved);
        } else {
            policy = randomPolicy(SchedulePolicyKind::Mixed, points_, random_);
        }
        if (!attempt(std::move(policy), tried % 16 == 0 ? Accesses::Noted : Accesses::Ignored))
            return false;
    }
    return true;
}

} // namespace whittle::engine
