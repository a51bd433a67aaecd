#pragma once

#include "core/random.hpp"

#include <algorithm>
#include <span>
#include <vector>

namespace whittle::engine {

/// A weighted choice among commands.
class Odds {
public:
    void set(std::span<const double> weights)
    {
        sums_.resize(weights.size());
        double sum = 0;
        for (std::size_t i = 0; i < weights.size(); ++i)
            sums_[i] = sum += weights[i];
    }

    bool any() const { return !sums_.empty() && sums_.back() > 0; }

    /// Never one whose weight is zero.
    std::uint32_t choose(Random& random) const
    {
        // Counting has no branch to mispredict, which beats a binary search among a few.
        constexpr std::size_t few = 16;
        const double point = random.unit() * sums_.back();
        std::size_t index = 0;
        if (sums_.size() > few)
            index = static_cast<std::size_t>(std::ranges::upper_bound(sums_, point) - sums_.begin());
        else
            for (const double sum : sums_)
                index += sum <= point ? 1 : 0;
        if (index == sums_.size())
            index = static_cast<std::size_t>(std::ranges::lower_bound(sums_, sums_.back()) - sums_.begin());
        return static_cast<std::uint32_t>(index);
    }

private:
    std::vector<double> sums_;
};

} // namespace whittle::engine
