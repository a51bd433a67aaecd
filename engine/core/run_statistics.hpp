#pragma once

#include "core/test_info.hpp"

#include <map>

namespace whittle::engine {

/// One bar of an argument's histogram.
struct Bin {
    /// Orders the bars.
    double position = 0;
    /// "7", "16 to 31", "length 5".
    std::string label;

    friend auto operator<=>(const Bin&, const Bin&) = default;
};

using Histogram = std::map<Bin, std::uint64_t>;

struct CommandStatistics {
    std::uint64_t run = 0;
    /// Chosen, but a precondition was false or a generator had nothing to give.
    std::uint64_t blocked = 0;
    /// next[j] is how often command j came right after this one.
    std::vector<std::uint64_t> next;
    /// inState[j] is how often it ran in a state with TestInfo::labels[j].
    std::vector<std::uint64_t> inState;
    std::uint64_t filterAccepted = 0;
    std::uint64_t filterRejected = 0;
    /// The rest comes from sampled runs. One histogram for each argument.
    std::vector<Histogram> arguments;
    std::uint64_t timedSteps = 0;
    std::uint64_t timedNanoseconds = 0;

    friend bool operator==(const CommandStatistics&, const CommandStatistics&) = default;
};

/// What some runs of one test covered. All but the times depend only on which runs those were.
struct RunStatistics {
    std::uint64_t runs = 0;
    std::uint64_t steps = 0;
    /// In the order of TestInfo::commands.
    std::vector<CommandStatistics> commands;
    /// The number of runs of each length.
    std::map<std::uint32_t, std::uint64_t> lengths;
    /// The number of runs with each label, put on the run or on any of its states.
    std::map<std::string, std::uint64_t> labels;
    /// Runs that ended because no command was enabled.
    std::uint64_t endedEarly = 0;
    /// Runs that never started, because a generator of the starting state had nothing to give.
    std::uint64_t gaveUp = 0;
    /// Concurrent runs whose check ran out of budget. They neither passed nor failed.
    std::uint64_t undecided = 0;
    /// Sorted hashes of the cases of the first runs, from which duplicates are counted.
    std::vector<std::uint32_t> fingerprints;

    friend bool operator==(const RunStatistics&, const RunStatistics&) = default;
};

/// All zeros, in the shape of the test.
RunStatistics emptyStatistics(const TestInfo& test);

/// Adds `part`, which is of the same test, to `total`.
void merge(RunStatistics& total, const RunStatistics& part);

/// What deserves a look, in sentences: a command never ran, a label missed its share, and the like.
std::vector<std::string> statisticsWarnings(const TestInfo& test, const RunStatistics& statistics);

/// 0 where the whole is.
double fractionOf(std::uint64_t part, std::uint64_t whole);

/// The runs of `first` to `last` steps.
struct LengthBar {
    std::uint64_t first = 0;
    std::uint64_t last = 0;
    std::uint64_t runs = 0;
};
/// Few enough to chart, from 0 to the longest run.
std::vector<LengthBar> lengthBars(const RunStatistics& statistics);

} // namespace whittle::engine
