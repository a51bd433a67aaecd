#pragma once

#include "core/trace.hpp"

#include <filesystem>

namespace whittle::engine {

struct Shrinking {
    struct Point {
        std::uint64_t attempt = 0;
        std::uint32_t length = 0;

        friend bool operator==(const Point&, const Point&) = default;
    };

    /// False while it goes on, and when time ran out or the user stopped it.
    bool finished = false;
    /// SUT steps run before stage 3, and in all.
    std::uint64_t stepsToFirstMinimum = 0;
    std::uint64_t steps = 0;
    std::uint64_t attempts = 0;
    /// The length of the best case, each time it changed.
    std::vector<Point> history;

    friend bool operator==(const Shrinking&, const Shrinking&) = default;
};

/// What replaying a failure in fresh workers showed.
struct Recurrence {
    std::uint32_t replays = 0;
    std::uint32_t failures = 0;
    /// The first step whose result or state differed between replays.
    std::optional<std::uint32_t> firstDifferingStep;
    /// It fails only after earlier runs in the same process.
    bool needsEarlierRuns = false;
    /// A file says that it is flaky, and gives no counts.
    bool markedFlaky = false;

    bool flaky() const { return failures < replays || markedFlaky; }
    /// It was seen once and never again.
    bool unconfirmed() const { return replays > 0 && failures == 0 && !needsEarlierRuns; }
    friend bool operator==(const Recurrence&, const Recurrence&) = default;
};

/// Whether the value of one argument of the shrunk case matters.
struct ArgumentRole {
    /// From 1; 0 for a given.
    std::uint32_t step = 0;
    std::string name;
    /// False when every other value tried also failed.
    bool essential = false;

    friend bool operator==(const ArgumentRole&, const ArgumentRole&) = default;
};

struct Failure {
    /// Of the shrunk case. It is there even when the failure did not recur in that case's trace.
    Violation violation;
    /// A step that survived shrinking has the same id in both.
    Trace original;
    Trace shrunk;
    /// The run that found it, from 1; 0 when it came from a file or an edit.
    std::uint64_t run = 0;
    Shrinking shrinking;
    Recurrence recurrence;
    std::vector<ArgumentRole> roles;
    /// Likely causes, in sentences.
    std::vector<std::string> hints;
    /// Its replay file among the saved failures, or empty.
    std::filesystem::path savedAs;

    friend bool operator==(const Failure&, const Failure&) = default;
};

/// Returns true if the user stopped Whittle before the failing steps were recorded. Only the seed leads back to them.
inline bool lacksSteps(const Failure& failure)
{
    return failure.shrunk.input.steps.empty() && failure.violation.step > 0;
}

} // namespace whittle::engine
