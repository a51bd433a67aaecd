#pragma once

#include "core/run_statistics.hpp"
#include "execute/instance.hpp"

#include <unordered_map>

namespace whittle::engine {

/// Collects the RunStatistics of a batch of runs. A step source calls `addRun` after each, and `take` ends the batch.
/// The journal already holds each step, so most counts are read from there after the run.
class StatisticsCounter {
public:
    enum class Arguments : std::uint8_t { Skipped, Counted };
    enum class Origin : std::uint8_t { Blind, Guided };

    explicit StatisticsCounter(const TestInfo& test);

    /// Gives access to the counts that only the step source knows, such as those of blocked commands.
    RunStatistics& statistics() { return statistics_; }
    /// Uses `value` as the histogram label of the pick at this position in the journal.
    void namePick(std::uint32_t place, const Value& value);
    /// Counts the run that the instance has just ended. `states[j]` says whether a state had label j.
    void addRun(const Instance& instance, const std::vector<std::uint8_t>& states, Arguments arguments, Origin origin);
    /// Counts the steps of the journal's case between these states, of which the first is the start.
    void addPath(const Journal& journal, std::span<const std::uint32_t> states);
    /// Returns the statistics so far, and resets them.
    RunStatistics take();

private:
    void addArguments(const Journal& journal);

    /// Identifies a histogram bar before it has a label: the kind of value, and the bucket.
    using Key = std::pair<std::uint8_t, std::int64_t>;

    const TestInfo& test_;
    RunStatistics statistics_;
    /// Row i + 1 counts what followed command i, and row 0 the first steps.
    std::vector<std::uint64_t> pairs_;
    /// The histograms, by command and then by argument.
    std::vector<std::vector<std::map<Key, std::uint64_t>>> bars_;
    std::map<std::uint32_t, std::string> pickNames_;
    /// The key holds the three parts of a StateEdge.
    std::unordered_map<std::uint64_t, std::uint64_t> edges_;
};

/// Returns the statistics of a single run from its tape. This is for a run whose worker died.
RunStatistics statisticsOf(const TestInfo& test, const Tape& tape);

} // namespace whittle::engine
