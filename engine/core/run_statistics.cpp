#include "core/run_statistics.hpp"

#include "core/display/text.hpp"
#include "core/limits.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace whittle::engine {

namespace {

void add(std::vector<std::uint64_t>& total, const std::vector<std::uint64_t>& part)
{
    total.resize(std::max(total.size(), part.size()));
    for (std::size_t i = 0; i < part.size(); ++i)
        total[i] += part[i];
}

template <class Key>
void add(std::map<Key, std::uint64_t>& total, const std::map<Key, std::uint64_t>& part)
{
    for (const auto& [key, count] : part)
        total[key] += count;
}

std::string percent(double fraction)
{
    const long long tenths = std::llround(fraction * 1000);
    return std::to_string(tenths / 10) + (tenths % 10 == 0 ? "" : '.' + std::to_string(tenths % 10)) + '%';
}

void warnOfCommands(std::vector<std::string>& warnings, const TestInfo& test, const RunStatistics& statistics)
{
    std::uint64_t blocked = 0;
    for (std::size_t i = 0; i < std::min(test.commands.size(), statistics.commands.size()); ++i) {
        const CommandStatistics& command = statistics.commands[i];
        const std::string name = inQuotes(test.commands[i].name);
        blocked += command.blocked;
        if (command.run == 0 && command.blocked > 0)
            warnings.push_back("Command " + name + " never ran: it was blocked each time. Check its precondition " +
                               "and generators.");
        else if (command.run == 0 && statistics.runs > statistics.gaveUp)
            warnings.push_back("Command " + name + " never ran: it was never chosen. Check its weight.");
        const double rejected = fractionOf(command.filterRejected, command.filterRejected + command.filterAccepted);
        if (rejected > 0.8 && command.filterRejected >= 50)
            warnings.push_back("A filter in " + name + " rejected " + percent(rejected) +
                               " of its values. Generate valid values instead of filtering.");
    }
    if (const double fraction = fractionOf(blocked, blocked + statistics.steps); fraction > 0.6 && blocked >= 50)
        warnings.push_back("Preconditions blocked " + percent(fraction) + " of the choices of a command.");
}

} // namespace

RunStatistics emptyStatistics(const TestInfo& test)
{
    RunStatistics statistics;
    for (const CommandInfo& info : test.commands) {
        CommandStatistics& command = statistics.commands.emplace_back();
        command.next.resize(test.commands.size());
        command.inState.resize(test.labels.size());
        command.arguments.resize(info.arguments.size());
    }
    return statistics;
}

void merge(RunStatistics& total, const RunStatistics& part)
{
    total.runs += part.runs;
    total.steps += part.steps;
    total.endedEarly += part.endedEarly;
    total.gaveUp += part.gaveUp;
    total.undecided += part.undecided;
    total.limited += part.limited;
    total.guidedRuns += part.guidedRuns;
    total.schedules += part.schedules;
    total.runsWithConflicts += part.runsWithConflicts;
    total.freeRuns += part.freeRuns;
    total.faultedCases += part.faultedCases;
    merge(total.faultSites, part.faultSites);
    add(total.guidedLabels, part.guidedLabels);
    for (const auto& [edge, count] : part.stateEdges)
        if (total.stateEdges.size() < limits::stateEdges || total.stateEdges.contains(edge))
            total.stateEdges[edge] += count;
    add(total.lengths, part.lengths);
    add(total.labels, part.labels);
    total.fingerprints.insert(total.fingerprints.end(), part.fingerprints.begin(), part.fingerprints.end());
    if (!part.fingerprints.empty())
        std::ranges::sort(total.fingerprints);
    total.commands.resize(std::max(total.commands.size(), part.commands.size()));
    for (std::size_t i = 0; i < part.commands.size(); ++i) {
        CommandStatistics& sum = total.commands[i];
        const CommandStatistics& more = part.commands[i];
        sum.run += more.run;
        sum.blocked += more.blocked;
        sum.filterAccepted += more.filterAccepted;
        sum.filterRejected += more.filterRejected;
        sum.timedSteps += more.timedSteps;
        sum.timedNanoseconds += more.timedNanoseconds;
        add(sum.next, more.next);
        add(sum.inState, more.inState);
        sum.arguments.resize(std::max(sum.arguments.size(), more.arguments.size()));
        for (std::size_t argument = 0; argument < more.arguments.size(); ++argument)
            add(sum.arguments[argument], more.arguments[argument]);
    }
}

std::vector<std::string> statisticsWarnings(const TestInfo& test, const RunStatistics& statistics)
{
    std::vector<std::string> warnings;
    if (statistics.undecided > 0)
        warnings.push_back("The check of " + counted(statistics.undecided, "run") +
                           " ran out of budget, so they neither passed nor failed. Use fewer threads or commands, "
                           "and final checks and invariants that neither change the SUT nor wait for its threads.");
    if (fractionOf(statistics.gaveUp, statistics.runs) > 0.5)
        warnings.push_back(percent(fractionOf(statistics.gaveUp, statistics.runs)) +
                           " of the runs never started: a filter rejected nearly every starting value.");
    if (statistics.limited > 0)
        warnings.push_back("The longest declared lengths were not tried: a search draws at most " +
                           counted(limits::searchedLength, "element") +
                           " above a minimum length, and stops adding to a case near " +
                           counted(limits::searchedChoices, "value") + ". Declare shorter lengths or fewer commands.");
    if (statistics.freeRuns > 0)
        warnings.push_back("The threads ran freely in " + counted(statistics.freeRuns, "run") +
                           ", because one waited for code or a thread that is not instrumented. Those runs were not "
                           "scheduled, and a failure in one may not repeat.");

    // A search that fails at once has covered little, which does not mean that the test is weak.
    constexpr std::uint64_t enoughRuns = 10;
    if (statistics.runs < enoughRuns)
        return warnings;

    if (statistics.schedules > 0 && statistics.runsWithConflicts == 0)
        warnings.emplace_back("No two threads touched the same memory in instrumented code, so there was nothing to "
                              "schedule. Build the SUT itself with $(whittle flags threads).");
    warnOfCommands(warnings, test, statistics);
    if (!test.scripted && fractionOf(statistics.endedEarly, statistics.runs) > 0.5)
        warnings.push_back(percent(fractionOf(statistics.endedEarly, statistics.runs)) +
                           " of the runs ended early, in a state where no command was enabled.");
    const std::size_t sampled = statistics.fingerprints.size();
    const std::size_t duplicates =
        sampled - std::set(statistics.fingerprints.begin(), statistics.fingerprints.end()).size();
    if (fractionOf(duplicates, sampled) > 0.5)
        warnings.push_back(percent(fractionOf(duplicates, sampled)) + " of the first " + counted(sampled, "run") +
                           " were duplicates of another.");
    for (const LabelInfo& label : test.labels) {
        const double reached = shareOfLabel(statistics, label.name);
        if (reached < label.required)
            warnings.push_back("Label " + inQuotes(label.name) + " covered " + percent(reached) +
                               (statistics.guidedRuns > 0 ? " of the blind runs; " : " of the runs; ") +
                               percent(label.required) + " is required.");
    }
    return warnings;
}

double shareOfLabel(const RunStatistics& statistics, const std::string& label)
{
    const auto countIn = [&](const std::map<std::string, std::uint64_t>& counts) {
        const auto found = counts.find(label);
        return found == counts.end() ? 0 : found->second;
    };
    return fractionOf(countIn(statistics.labels) - countIn(statistics.guidedLabels),
                      statistics.runs - statistics.guidedRuns);
}

std::uint32_t lengthOfRun(const RunStatistics& statistics)
{
    return statistics.lengths.empty() ? 0 : statistics.lengths.begin()->first;
}

double fractionOf(std::uint64_t part, std::uint64_t whole)
{
    return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

std::vector<LengthBar> lengthBars(const RunStatistics& statistics)
{
    constexpr std::uint64_t mostBars = 11;
    if (statistics.lengths.empty())
        return {};
    const std::uint64_t longest = statistics.lengths.rbegin()->first;
    const std::uint64_t width = longest / mostBars + 1;
    std::vector<LengthBar> bars;
    for (std::uint64_t first = 0; first <= longest; first += width)
        bars.push_back({.first = first, .last = std::min(first + width - 1, longest)});
    for (const auto& [length, runs] : statistics.lengths)
        bars[length / width].runs += runs;
    return bars;
}

} // namespace whittle::engine
