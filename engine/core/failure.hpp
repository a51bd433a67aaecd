#pragma once

#include "core/trace.hpp"

#include <filesystem>

namespace whittle::engine {

/// Records the progress and the cost of shrinking one failure.
struct Shrinking {
    struct Point {
        std::uint64_t attempt = 0;
        std::uint32_t length = 0;

        friend bool operator==(const Point&, const Point&) = default;
    };

    /// False while shrinking goes on, and if it ran out of time or the user stopped it.
    bool finished = false;
    /// The number of SUT steps run before stage 3 of shrinking, and the number run in all.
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
    /// True if the case fails only after earlier runs in the same process.
    bool needsEarlierRuns = false;
    /// True if a file says that the failure is flaky but gives no counts.
    bool markedFlaky = false;
    /// True if the case fails in every fresh process, and passes in one that has run a case before.
    bool needsFreshProcess = false;
    /// True if a process that has failed this way runs later cases wrongly.
    bool spoilsProcess = false;
    /// True if every replay fails, but not always in the same way.
    bool varies = false;

    bool flaky() const { return failures < replays || markedFlaky; }
    /// Returns true if the failure was seen once and never again.
    bool unconfirmed() const { return replays > 0 && failures == 0 && !needsEarlierRuns; }
    friend bool operator==(const Recurrence&, const Recurrence&) = default;
};

/// Whether the value of one argument of the shrunk case matters.
struct ArgumentRole {
    /// The step's number, counted from 1. It is 0 for a given.
    std::uint32_t step = 0;
    std::string name;
    /// False when every other value tried also failed.
    bool essential = false;

    friend bool operator==(const ArgumentRole&, const ArgumentRole&) = default;
};

/// Everything that is known about one failure: the case as found, the shrunk case, and how reliably it recurs.
/// A TestReport holds one for each distinct failure.
struct Failure {
    /// The violation of the shrunk case. It is set even if the failure did not recur when that case was traced.
    Violation violation;
    /// A step that survived shrinking has the same id in both.
    Trace original;
    Trace shrunk;
    /// The run that found the failure, counted from 1. It is 0 if the case came from a file or an edit.
    std::uint64_t run = 0;
    Shrinking shrinking;
    Recurrence recurrence;
    std::vector<ArgumentRole> roles;
    /// Likely causes, in sentences.
    std::vector<std::string> hints;
    /// The path of the replay file among the saved failures. It is empty if there is none.
    std::filesystem::path savedAs;
    /// Other ways in which the same bug was seen to fail.
    std::vector<Violation> alsoFailsAs;
    /// The likeliest comes first.
    std::vector<Suspect> suspects{};

    friend bool operator==(const Failure&, const Failure&) = default;
};

/// Returns true if the user stopped Whittle before the failing steps were recorded. Only the seed leads back to them.
inline bool lacksSteps(const Failure& failure)
{
    return failure.shrunk.input.steps.empty() && failure.violation.step > 0;
}

} // namespace whittle::engine
