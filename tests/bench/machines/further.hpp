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

} // namespace machines
