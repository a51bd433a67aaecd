#pragma once

#include "core/test_info.hpp"

#include <map>

namespace whittle::engine {

/// One bar of an argument's histogram.
struct Bin {
    /// The sort key of the bar.
    double position = 0;
    /// The bar's caption, such as "7", "16 to 31" or "length 5".
    std::string label;

    friend auto operator<=>(const Bin&, const Bin&) = default;
};

using Histogram = std::map<Bin, std::uint64_t>;

struct CommandStatistics {
    std::uint64_t run = 0;
    /// How often the command was chosen, but a precondition was false or a generator had no value to give.
    std::uint64_t blocked = 0;
    /// next[j] is how often command j came right after this one.
    std::vector<std::uint64_t> next;
    /// inState[j] is how often it ran in a state with TestInfo::labels[j].
    std::vector<std::uint64_t> inState;
    std::uint64_t filterAccepted = 0;
    std::uint64_t filterRejected = 0;
    /// The remaining fields come from sampled runs only. There is one histogram for each argument.
    std::vector<Histogram> arguments;
    std::uint64_t timedSteps = 0;
    std::uint64_t timedNanoseconds = 0;

    friend bool operator==(const CommandStatistics&, const CommandStatistics&) = default;
};

/// A step between two states. Bit j of each stands for TestInfo::labels[j], among the first `graphedLabels`.
struct StateEdge {
    static constexpr std::size_t graphedLabels = 24;
    std::uint32_t from = 0;
    std::uint32_t command = 0;
    std::uint32_t to = 0;
    friend auto operator<=>(const StateEdge&, const StateEdge&) = default;
};

/// Counts what a set of runs of one test did. Each batch of a search has its own, and merge() adds them up.
/// Apart from the times, the counts depend only on which runs are in the set.
struct RunStatistics {
    std::uint64_t runs = 0;
    /// A guided run may try several cases. This counts the steps of all, and `commands` those of the last.
    std::uint64_t steps = 0;
    /// Has one entry for each of TestInfo::commands, in the same order.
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
    /// Runs in which a limit of the search kept out some of the declared lengths.
    std::uint64_t limited = 0;
    /// The runs that built on the corpus, and the part of `labels` that is theirs.
    std::uint64_t guidedRuns = 0;
    std::map<std::string, std::uint64_t> guidedLabels{};
    /// How often each step between labelled states was taken.
    std::map<StateEdge, std::uint64_t> stateEdges{};
    /// In a build with `whittle flags threads`: the schedules that were tried, the runs in which two threads touched
    /// the same memory, and those in which the threads had to run freely.
    std::uint64_t schedules = 0;
    std::uint64_t runsWithConflicts = 0;
    std::uint64_t freeRuns = 0;
    /// The cases that were run with a fault, and where the SUT made calls that can fail.
    std::uint64_t faultedCases = 0;
    std::vector<FaultSite> faultSites{};

    friend bool operator==(const RunStatistics&, const RunStatistics&) = default;
};

/// Returns statistics that are all zero, sized for the test's commands, labels and arguments.
RunStatistics emptyStatistics(const TestInfo& test);

/// Adds `part` to `total`. Both must belong to the same test.
void merge(RunStatistics& total, const RunStatistics& part);

/// Returns a sentence for each weakness of the search, such as a command that never ran or a label that was too rare.
std::vector<std::string> statisticsWarnings(const TestInfo& test, const RunStatistics& statistics);

/// Returns the share of the blind runs that had the label. Guided runs favour rare labels, and so do not count.
double shareOfLabel(const RunStatistics& statistics, const std::string& label);

/// Returns the number of steps of the one run that the statistics cover.
std::uint32_t lengthOfRun(const RunStatistics& statistics);

/// Returns `part` divided by `whole`, or 0 if `whole` is 0.
double fractionOf(std::uint64_t part, std::uint64_t whole);

/// Counts the runs that have from `first` to `last` steps.
struct LengthBar {
    std::uint64_t first = 0;
    std::uint64_t last = 0;
    std::uint64_t runs = 0;
};
/// Groups the lengths from 0 to the longest run into few enough bars for a chart.
std::vector<LengthBar> lengthBars(const RunStatistics& statistics);

} // namespace whittle::engine
