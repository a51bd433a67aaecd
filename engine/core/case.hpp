#pragma once

#include "core/fault.hpp"
#include "core/heap_layout.hpp"
#include "core/value.hpp"

namespace whittle::engine {

/// One call of a command, with its arguments.
struct Step {
    StepId id{};
    std::string command;
    /// The arguments as files store them and people edit them.
    /// For a generator that uses `map`, this is the value before mapping.
    Fields args;
    /// This is 0 in a sequential case and in the prefix of a concurrent one, and 1 to 4 in the branches.
    std::uint8_t thread = 0;
    Fault fault{};

    friend bool operator==(const Step&, const Step&) = default;
};

/// Threads 1 to 4 are the branches, and thread 0 runs all else of the test. The SUT's own threads follow from this
/// number, in the order in which they were started.
constexpr std::uint8_t firstOwnThread = 5;

/// At the `point`th chance to switch threads, counted from 0, `thread` takes over.
/// In an instrumented build, the chances are those of one step, or of one of the SUT's own threads.
/// Among marks they are counted over the whole case, and `step` and `ownThread` are both 0.
struct Switch {
    std::uint32_t point = 0;
    std::uint8_t thread = 0;
    StepId step{};
    std::uint8_t ownThread = 0;

    bool isAtMark() const { return step == StepId{} && ownThread == 0; }
    friend bool operator==(const Switch&, const Switch&) = default;
};

/// A test case: the starting values and a sequence of steps. Files store this form, and people see and edit it.
/// It uses names and values, so unlike a Tape it stays valid when the test changes.
/// In a concurrent case, the steps of the prefix come first, then those of each branch.
struct Case {
    Fields start;
    std::vector<Step> steps;
    /// Whether the engine chooses the order of the threads, by `schedule`. Otherwise they run freely.
    bool scheduled = false;
    std::vector<Switch> schedule;
    HeapLayout heap = HeapLayout::System;

    friend bool operator==(const Case&, const Case&) = default;
};

} // namespace whittle::engine
