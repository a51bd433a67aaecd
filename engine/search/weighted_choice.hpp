#pragma once

#include "core/random.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

namespace whittle::engine {

/// Chooses a command at random, in proportion to the weights last given to `set`.
class WeightedChoice {
public:
    void set(std::span<const double> weights)
    {
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        any_ = total > 0;
        ends_.assign(std::max(weights.size(), linearSearchSize), resolution);
        const double scale = any_ ? resolution / total : 0;
        double sum = 0;
        for (std::size_t i = 0; i < weights.size(); ++i) {
            sum += weights[i];
            const bool weightRemains = sum < total;
            if (!weightRemains)
                break;
            ends_[i] = static_cast<std::int32_t>(sum * scale);
        }
    }

    /// Returns whether any weight is positive. `choose` requires that.
    bool any() const { return any_; }

    /// Returns the index of a command. It never returns one whose weight is zero.
    std::uint32_t choose(Random& random) const
    {
        const auto point = static_cast<std::int32_t>(random.next() % resolution);
        if (ends_.size() > linearSearchSize)
            return static_cast<std::uint32_t>(std::ranges::upper_bound(ends_, point) - ends_.begin());
        // For a few commands, counting is faster than a binary search, because it has no branch to mispredict.
        std::uint32_t index = 0;
        for (std::size_t i = 0; i < linearSearchSize; ++i)
            index += ends_[i] <= point ? 1 : 0;
        return index;
    }

private:
    static constexpr std::size_t linearSearchSize = 8;
    static constexpr std::int32_t resolution = 1 << 30;

    /// Where each command's share of `resolution` ends.
    std::vector<std::int32_t> ends_;
    bool any_ = false;
};

} // namespace whittle::engine
