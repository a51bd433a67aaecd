#pragma once

#include <array>
#include <string_view>

namespace machines {

struct Further {
    std::string_view name;
    std::size_t shortest;
};

/// Five machines of other kinds, in further.cpp. They were written before any tuning, as a check on it.
inline constexpr std::array<Further, 5> further{
    {{"rename", 3}, {"runs", 4}, {"drain", 43}, {"page", 3}, {"session", 9}}};

/// Only the instrumented build has these.
inline constexpr std::array<Further, 4> withOtherConstants{
    {{"runs 3", 4}, {"runs 10", 4}, {"page 1500", 3}, {"page 4000", 3}}};

} // namespace machines
