#pragma once

#include "core/value.hpp"

namespace whittle::engine {

struct Step {
    StepId id{};
    std::string command;
    /// What files store and people edit. Behind `map` it is the underlying value.
    Fields args;
    /// 0 in a sequential case and in the prefix of a concurrent one; 1 to 4 in its branches.
    std::uint8_t thread = 0;

    friend bool operator==(const Step&, const Step&) = default;
};

/// At the `point`th chance to switch threads, counted from 0, `thread` takes over.
struct Switch {
    std::uint32_t point = 0;
    std::uint8_t thread = 0;

    friend bool operator==(const Switch&, const Switch&) = default;
};

/// A case by names and values, which outlives changes to its test. The prefix comes first, then each branch.
struct Case {
    Fields start;
    std::vector<Step> steps;
    /// Whether the engine chooses the order of the threads, by `schedule`. Otherwise they run freely.
    bool scheduled = false;
    std::vector<Switch> schedule;

    friend bool operator==(const Case&, const Case&) = default;
};

} // namespace whittle::engine
