#include "shrink/passes/elements.hpp"

#include <algorithm>

namespace whittle::engine {

Elements::Elements(std::span<const Choice> choices, std::size_t index) : starts_{index + 1}
{
    while (starts_.back() < choices.size() && choices[starts_.back()].kind != Choice::Kind::Close)
        starts_.push_back(std::min(nodeEnd(choices, starts_.back()), choices.size()));
}

Elements Elements::part(std::size_t first, std::size_t count) const
{
    const auto starts = std::span(starts_).subspan(first, count + 1);
    Elements some;
    some.starts_.assign(starts.begin(), starts.end());
    return some;
}

void Elements::replace(Choices& choices, std::size_t first, std::size_t count, std::span<const Choice> others) const
{
    const auto place = choices.erase(choices.begin() + static_cast<std::ptrdiff_t>(starts_[first]),
                                     choices.begin() + static_cast<std::ptrdiff_t>(starts_[first + count]));
    choices.insert(place, others.begin(), others.end());
}

} // namespace whittle::engine
