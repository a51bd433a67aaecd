#include "threads/linearize.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {
namespace {

/// A depth-first search over the orders of the calls, which skips states that it has already explored.
class OrderSearch {
public:
    OrderSearch(const std::vector<TimedCall>& calls, RewindableModel& model, std::uint64_t budget)
        : calls_(calls), model_(model), budget_(budget)
    {
        for (std::size_t i = calls.size(); i-- > 0;) {
            const std::size_t thread = calls[i].thread - 1U;
            next_.at(thread) = i;
            end_[thread] = std::max(end_[thread], i + 1);
        }
    }

    Linearization run()
    {
        const bool found = extend();
        if (found)
            result_.outcome = Linearization::Outcome::Linearizable;
        else if (outOfBudget_)
            result_.outcome = Linearization::Outcome::OutOfBudget;
        else
            result_.outcome = Linearization::Outcome::NotLinearizable;
        if (result_.outcome != Linearization::Outcome::NotLinearizable)
            result_.stuck = 0;
        if (result_.stuck != 0)
            listPossible(result_.stuck - 1);
        return result_;
    }

private:
    /// The index of each thread's next call.
    using Point = std::array<std::size_t, limits::threads>;

    /// Returns the calls that may come next, because no other waiting call returned before they began.
    /// They are sorted by when they returned, which is usually the order in which they took effect.
    std::vector<std::size_t> eligibleAt(const Point& point) const
    {
        std::vector<std::size_t> waiting;
        for (std::size_t thread = 0; thread < point.size(); ++thread)
            if (point[thread] < end_[thread])
                waiting.push_back(point[thread]);
        std::ranges::sort(waiting, {}, [&](std::size_t call) { return calls_[call].ended; });
        const std::uint32_t firstEnd = waiting.empty() ? 0 : calls_[waiting.front()].ended;
        std::erase_if(waiting, [&](std::size_t call) { return calls_[call].began > firstEnd; });
        return waiting;
    }

    bool extend()
    {
        constexpr std::size_t mostKept = 64;
        std::vector<RewindableModel::Saved>& seen = seen_[next_];
        if (std::ranges::any_of(seen, [&](const RewindableModel::Saved& state) { return model_.isAt(state); }))
            return false;
        const RewindableModel::Saved here = model_.save();
        if (seen.size() < (model_.compares() ? mostKept : 2))
            seen.push_back(here);

        const std::vector<std::size_t> eligible = eligibleAt(next_);
        if (order_.empty() || order_.size() > result_.order.size()) {
            result_.order = order_;
            result_.stuck = eligible.empty() ? 0 : static_cast<std::uint32_t>(eligible.front() + 1);
        }
        if (eligible.empty() && model_.acceptsEnd()) {
            result_.order = order_;
            return true;
        }
        for (const std::size_t call : eligible) {
            outOfBudget_ = budget_ == 0;
            if (outOfBudget_)
                return false;
            --budget_;
            if (call != eligible.front())
                model_.load(here);
            if (!model_.apply(call))
                continue;
            std::size_t& next = next_[calls_[call].thread - 1U];
            ++next;
            order_.push_back(static_cast<std::uint32_t>(call + 1));
            if (extend())
                return true;
            order_.pop_back();
            --next;
        }
        return false;
    }

    void listPossible(std::size_t call)
    {
        constexpr std::size_t mostListed = 8;
        std::vector<std::string>& possible = result_.possible;
        for (const auto& [point, states] : seen_) {
            if (std::ranges::count(eligibleAt(point), call) == 0)
                continue;
            for (const RewindableModel::Saved& state : states) {
                model_.load(state);
                std::string value = model_.expected(call);
                if (!value.empty() && possible.size() < mostListed && std::ranges::count(possible, value) == 0)
                    possible.push_back(std::move(value));
            }
        }
    }

    const std::vector<TimedCall>& calls_;
    RewindableModel& model_;
    std::uint64_t budget_;
    bool outOfBudget_ = false;
    Point next_{};
    Point end_{};
    std::vector<std::uint32_t> order_;
    std::map<Point, std::vector<RewindableModel::Saved>> seen_;
    Linearization result_;
};

} // namespace

Linearization linearize(const std::vector<TimedCall>& calls, RewindableModel& model, std::uint64_t budget)
{
    return OrderSearch(calls, model, budget).run();
}

} // namespace whittle::engine
