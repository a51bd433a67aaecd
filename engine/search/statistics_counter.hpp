#pragma once

#include "core/run_statistics.hpp"
#include "execute/instance.hpp"

namespace whittle::engine {

/// Counts what runs cover. The journal already holds each step, so most of it is read from there after the run.
class StatisticsCounter {
public:
    enum class Arguments : std::uint8_t { Skipped, Counted };

    explicit StatisticsCounter(const TestInfo& test);

    /// For what only the feed knows.
    RunStatistics& statistics() { return statistics_; }
    /// Names the pick at this place in the journal.
    void namePick(std::uint32_t place, const Value& value);
    /// Counts the run that the instance has just ended. `states[j]` says whether a state had label j.
    void addRun(const Instance& instance, const std::vector<std::uint8_t>& states, Arguments arguments);
    /// Leaves it empty.
    RunStatistics take();

private:
    void addArguments(const Journal& journal);

    /// A bar before it has its label: what kind of value, and which class of them.
    using Key = std::pair<std::uint8_t, std::int64_t>;

    const TestInfo& test_;
    RunStatistics statistics_;
    /// Row i + 1 counts what followed command i, and row 0 the first steps.
    std::vector<std::uint64_t> pairs_;
    std::vector<std::vector<std::map<Key, std::uint64_t>>> bars_;
    std::map<std::uint32_t, std::string> pickNames_;
};

/// Of one run whose worker died in it.
RunStatistics statisticsOf(const TestInfo& test, const Tape& tape);

} // namespace whittle::engine
