#pragma once

#include "core/random.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

namespace whittle::engine {

/// A weighted choice among commands.
class WeightedChoice {
public:
    void set(std::span<const double> weights)
    {
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        any_ = total > 0;
        ends_.assign(std::max(weights.size(), few), whole);
        const double scale = any_ ? whole / total : 0;
        double sum = 0;
        for (std::size_t i = 0; i < weights.size() && (sum += weights[i]) < total; ++i)
            ends_[i] = static_cast<std::int32_t>(sum * scale);
    }

    bool any() const { return any_; }

    /// Never one whose weight is zero.
    std::uint32_t choose(Random& random) const
    {
        const auto point = static_cast<std::int32_t>(random.next() % whole);
        if (ends_.size() > few)
            return static_cast<std::uint32_t>(std::ranges::upper_bound(ends_, point) - ends_.begin());
        // Counting has no branch to mispredict, which beats a binary search among a few.
        std::uint32_t index = 0;
        for (std::size_t i = 0; i < few; ++i)
            index += ends_[i] <= point ? 1 : 0;
        return index;
    }

private:
    static constexpr std::size_t few = 8;
    static constexpr std::int32_t whole = 1 << 30;

    /// Where each command's share of `whole` ends.
    std::vector<std::int32_t> ends_;
    bool any_ = false;
};

} // namespace whittle::engine
