#include "threads/instrumented/schedule_policy.hpp"

#include <bit>
#include <numeric>

namespace whittle::engine {
namespace {

std::uint8_t randomThreadOf(std::uint32_t threads, Random& random)
{
    for (std::uint64_t skipped = random.below(static_cast<std::uint64_t>(std::popcount(threads))); skipped > 0;
         --skipped)
        threads &= threads - 1;
    return static_cast<std::uint8_t>(std::countr_zero(threads));
}

class PlannedPolicy : public SchedulePolicy {
public:
    explicit PlannedPolicy(const std::vector<Switch>& schedule)
    {
        for (const Switch& change : schedule)
            next_.emplace(placeOf(change), change.thread);
    }

    std::uint8_t choose(const SchedulePoint& point) override
    {
        const auto planned = next_.find(placeOf(point.usual));
        return planned == next_.end() ? point.usual.thread : planned->second;
    }

    bool mayActAt(const Switch& place) const override { return next_.contains(placeOf(place)); }

private:
    using PointPlace = std::tuple<StepId, std::uint8_t, std::uint32_t>;
    static PointPlace placeOf(const Switch& change) { return {change.step, change.ownThread, change.point}; }

    std::map<PointPlace, std::uint8_t> next_;
};

/// The base of the policies that act at some of the worthwhile points, counted for each thread.
class CountingPolicy : public SchedulePolicy {
public:
    void addTarget(std::size_t thread, std::uint64_t index) { targets_.emplace_back(thread, index); }

    /// Every point of every thread is equally likely.
    void addRandomTarget(const PointCounts& counts, Random& random)
    {
        std::uint64_t index = random.below(std::accumulate(counts.begin(), counts.end(), std::uint64_t{0}));
        std::size_t thread = 0;
        for (; thread + 1 < counts.size() && index >= counts[thread]; ++thread)
            index -= counts[thread];
        addTarget(thread, index);
    }

protected:
    bool reachesTarget(const SchedulePoint& point)
    {
        return point.isWorthwhile && std::ranges::count(targets_, std::pair<std::size_t, std::uint64_t>(
                                                                      point.thread, passed_[point.thread]++)) > 0;
    }

private:
    std::vector<std::pair<std::size_t, std::uint64_t>> targets_;
    PointCounts passed_{};
};

class SingleSwitchPolicy : public CountingPolicy {
public:
    explicit SingleSwitchPolicy(std::uint8_t next) : next_(next) {}

    std::uint8_t choose(const SchedulePoint& point) override
    {
        return reachesTarget(point) ? next_ : point.usual.thread;
    }

private:
    std::uint8_t next_;
};

/// Lets a random other thread take over at each target. It also draws who goes first, and who follows a thread that
/// waits.
class PreemptionPolicy : public CountingPolicy {
public:
    explicit PreemptionPolicy(std::uint64_t seed) : random_(seed) {}

    std::uint8_t choose(const SchedulePoint& point) override
    {
        const std::uint32_t others = point.choices & ~(1U << point.thread);
        const bool isTarget = reachesTarget(point);
        if (others == 0)
            return point.usual.thread;
        if (isTarget || point.usual.thread != point.thread)
            return randomThreadOf(others, random_);
        const bool beginsBranches =
            point.thread > 0 && point.thread < firstOwnThread && !std::exchange(sawBranch_, true);
        return beginsBranches ? randomThreadOf(point.choices, random_) : point.thread;
    }

private:
    Random random_;
    bool sawBranch_ = false;
};

/// Runs the thread with the highest priority. At a target, the running thread gets the lowest.
class PriorityPolicy : public CountingPolicy {
public:
    explicit PriorityPolicy(Random& random)
    {
        for (std::int64_t& priority : priorities_)
            priority = static_cast<std::int64_t>(random.below(INT32_MAX));
    }

    std::uint8_t choose(const SchedulePoint& point) override
    {
        if (reachesTarget(point))
            priorities_[point.thread] = --lowest_;
        std::uint8_t best = point.usual.thread;
        for (std::uint8_t thread = 0; thread < priorities_.size() && point.isWorthwhile; ++thread)
            if ((point.choices >> thread & 1U) != 0 && priorities_[thread] > priorities_[best])
                best = thread;
        return best;
    }

private:
    std::array<std::int64_t, limits::scheduledThreads> priorities_{};
    std::int64_t lowest_ = 0;
};

/// Makes every order of the worthwhile points about equally likely.
class WeightedWalkPolicy : public SchedulePolicy {
public:
    WeightedWalkPolicy(const PointCounts& counts, std::uint64_t seed) : left_(counts), random_(seed) {}

    std::uint8_t choose(const SchedulePoint& point) override
    {
        std::uint8_t chosen = point.usual.thread;
        std::uint64_t total = 0;
        for (std::uint32_t rest = point.isWorthwhile ? point.choices : 0; rest != 0; rest &= rest - 1) {
            const auto thread = static_cast<std::uint8_t>(std::countr_zero(rest));
            const std::uint64_t weight = std::max(left_[thread], 1U);
            total += weight;
            if (random_.below(total) < weight)
                chosen = thread;
        }
        if (point.isWorthwhile && left_[chosen] > 0)
            --left_[chosen];
        return chosen;
    }

private:
    PointCounts left_;
    Random random_;
};

} // namespace

std::unique_ptr<SchedulePolicy> plannedPolicy(const std::vector<Switch>& schedule)
{
    return std::make_unique<PlannedPolicy>(schedule);
}

std::unique_ptr<SchedulePolicy> singleSwitchPolicy(std::uint8_t thread, std::uint32_t index, std::uint8_t next)
{
    auto policy = std::make_unique<SingleSwitchPolicy>(next);
    policy->addTarget(thread, index);
    return policy;
}

std::unique_ptr<SchedulePolicy> randomPolicy(SchedulePolicyKind kind, const PointCounts& counts, Random& random)
{
    using Kind = SchedulePolicyKind;
    constexpr std::array mix{Kind::FewPreemptions,    Kind::FewPreemptions, Kind::OnePreemptionEach,
                             Kind::OnePreemptionEach, Kind::Priorities,     Kind::WeightedWalk};
    if (kind == Kind::Mixed)
        kind = mix[random.below(mix.size())];
    if (kind == Kind::WeightedWalk)
        return std::make_unique<WeightedWalkPolicy>(counts, random.next());

    std::unique_ptr<CountingPolicy> policy;
    if (kind == Kind::Priorities)
        policy = std::make_unique<PriorityPolicy>(random);
    else
        policy = std::make_unique<PreemptionPolicy>(random.next());
    if (kind == Kind::OnePreemptionEach) {
        for (std::size_t thread = 0; thread < counts.size(); ++thread)
            if (counts[thread] > 0)
                policy->addTarget(thread, random.below(counts[thread]));
    } else {
        for (std::uint64_t left = 1 + random.below(3); left > 0; --left)
            policy->addRandomTarget(counts, random);
    }
    return policy;
}

} // namespace whittle::engine
