#include "files/merge.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "files/documents.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

/// A failed last test may also have been interrupted, because a stop during shrinking leaves the test failed.
bool mayBeInterrupted(const Report& report)
{
    return report.tests.empty() || report.tests.back().status != Status::Passed;
}

/// Drops source locations, because two machines may have built the same plugin in different folders.
TestInfo withoutPlaces(TestInfo test)
{
    for (CommandInfo& command : test.commands)
        command.place = {};
    for (InstrumentedModule& module : test.instrumented)
        module.path.clear();
    for (std::string& module : test.scheduledModules)
        module.clear();
    return test;
}

/// Each shard has a corpus of its own.
SearchParameters withoutCorpus(SearchParameters parameters)
{
    parameters.corpus = {};
    return parameters;
}

/// Says how the two differ. Returns an empty string if they are shards of the same search.
std::string difference(const TestReport& one, const TestReport& other)
{
    const std::string test = " of the test " + inQuotes(one.test.name);
    if (one.test.name != other.test.name)
        return "their tests (" + inQuotes(one.test.name) + " and " + inQuotes(other.test.name) + ')';
    if (withoutPlaces(one.test) != withoutPlaces(other.test))
        return "the definition" + test;
    if (one.parameters.search != other.parameters.search)
        return "the release of Whittle that searched, so the same seed gave them different runs";
    if (one.parameters.seed != other.parameters.seed)
        return "the seed" + test + " (" + inQuotes(one.parameters.seed) + " and " + inQuotes(other.parameters.seed) +
               ')';
    if (one.parameters.guided != other.parameters.guided)
        return "--blind";
    if (withoutCorpus(one.parameters) != withoutCorpus(other.parameters))
        return "the lengths, threads or weights" + test;
    return one.runsAsked == other.runsAsked ? "" : "the number of runs" + test;
}

/// Compares whole reports. An interrupted shard may lack the last tests of `fullest`.
std::string difference(const Report& fullest, const Report& other)
{
    if (fullest.shard.count != other.shard.count)
        return "the number of shards (" + std::to_string(fullest.shard.count) + " and " +
               std::to_string(other.shard.count) + ')';
    if (fullest.subject.plugin.filename() != other.subject.plugin.filename())
        return "their plugins";
    if (fullest.keepGoing != other.keepGoing)
        return "--keep-going";
    for (std::size_t i = 0; i < other.tests.size(); ++i)
        if (std::string found = difference(fullest.tests[i], other.tests[i]); !found.empty())
            return found;
    return fullest.tests.size() == other.tests.size() || mayBeInterrupted(other) ? "" : "their tests";
}

/// Returns the numbers of the missing shards, such as "2, 5 to 9", or an empty string if none is missing.
std::string gapsIn(const std::map<std::uint32_t, const ShardReport*>& present, std::uint32_t count)
{
    std::vector<std::string> gaps;
    std::uint64_t first = 1;
    const auto gapBefore = [&](std::uint64_t index) {
        if (first < index)
            gaps.push_back(
                std::to_string(first) +
                (first + 1 == index ? "" : (first + 2 == index ? ", " : " to ") + std::to_string(index - 1)));
        first = index + 1;
    };
    for (const auto& [index, shard] : present)
        gapBefore(index);
    gapBefore(std::uint64_t{count} + 1);
    return joined(gaps, ", ");
}

void addFailure(std::vector<Failure>& failures, const Failure& failure)
{
    const auto match = std::ranges::find_if(
        failures, [&](const Failure& kept) { return sameFailure(kept.violation, failure.violation); });
    if (match == failures.end())
        return failures.push_back(failure);
    // If two are equally short, keep the earlier run, which a single search would have reported.
    const auto rank = [](const Failure& each) {
        return std::tuple(lacksSteps(each), each.shrunk.input.steps.size(), each.run);
    };
    const std::filesystem::path savedAs = match->savedAs.empty() ? failure.savedAs : match->savedAs;
    if (rank(failure) < rank(*match))
        *match = failure;
    if (match->savedAs.empty())
        match->savedAs = savedAs;
}

Status worse(Status one, Status other)
{
    for (const Status status : {Status::Failed, Status::Error, Status::Stopped})
        if (one == status || other == status)
            return status;
    return Status::Passed;
}

void add(TestReport& total, const TestReport& part)
{
    total.status = worse(total.status, part.status);
    if (total.error.empty())
        total.error = part.error;
    merge(total.statistics, part.statistics);
    total.seconds += part.seconds;
    auto& cases = total.parameters.corpus.cases;
    merge(total.code, part.code, cases.size());
    cases.insert(cases.end(), part.parameters.corpus.cases.begin(), part.parameters.corpus.cases.end());
    // Drop the warnings about statistics, because what one shard did not cover, another may have.
    const std::vector<std::string> aboutStatistics = statisticsWarnings(part.test, part.statistics);
    for (const std::string& warning : part.warnings)
        if (std::ranges::count(aboutStatistics, warning) + std::ranges::count(total.warnings, warning) == 0)
            total.warnings.push_back(warning);
    for (const Failure& failure : part.failures)
        addFailure(total.failures, failure);
    for (const SavedOutcome& saved : part.saved)
        if (std::ranges::count(total.saved, saved.file, &SavedOutcome::file) == 0)
            total.saved.push_back(saved);
}

} // namespace

ShardReport readShard(const std::filesystem::path& file)
{
    Document document = readDocument(file);
    if (!std::holds_alternative<Report>(document))
        throw Error(file.string() + ": it is a replay file, and only reports can be merged");
    return {file, std::get<Report>(std::move(document))};
}

Report mergeShards(const std::vector<ShardReport>& shards, Missing missing)
{
    const ShardReport& fullest =
        *std::ranges::max_element(shards, {}, [](const ShardReport& shard) { return shard.report.tests.size(); });
    const std::uint32_t count = fullest.report.shard.count;
    std::map<std::uint32_t, const ShardReport*> present;
    for (const ShardReport& shard : shards) {
        if (const std::string found = difference(fullest.report, shard.report); !found.empty())
            throw Error(fullest.file.string() + " and " + shard.file.string() +
                        " do not belong together: they differ in " + found);
        if (const auto [other, added] = present.emplace(shard.report.shard.index, &shard); !added)
            throw Error(other->second->file.string() + " and " + shard.file.string() + " are both shard " +
                        std::to_string(other->first) + '/' + std::to_string(count));
    }
    const std::string gaps = gapsIn(present, count);
    const std::string missingText =
        (count - present.size() == 1 ? "shard " + gaps + " of " + std::to_string(count) + " is"
                                     : "shards " + gaps + " of " + std::to_string(count) + " are") +
        " missing";
    if (!gaps.empty() && missing == Missing::Refused)
        throw Error(missingText + "; --allow-missing merges the rest");

    Report merged{fullest.report.subject, Shard(), fullest.report.keepGoing, {}};
    for (std::size_t i = 0; i < fullest.report.tests.size(); ++i) {
        TestReport& total = merged.tests.emplace_back();
        total.test = fullest.report.tests[i].test;
        total.parameters = withoutCorpus(fullest.report.tests[i].parameters);
        total.runsAsked = fullest.report.tests[i].runsAsked;
        total.status = gaps.empty() ? Status::Passed : Status::Stopped;
        for (const auto& [index, shard] : present) {
            if (i < shard->report.tests.size())
                add(total, shard->report.tests[i]);
            else
                total.status = worse(total.status, Status::Stopped);
        }
        std::ranges::stable_sort(total.failures, {}, &Failure::run);
        for (std::string& warning : statisticsWarnings(total.test, total.statistics))
            total.warnings.push_back(std::move(warning));
        if (!gaps.empty())
            total.warnings.push_back("The result is partial: " + missingText + '.');
    }
    return merged;
}

} // namespace whittle::engine
