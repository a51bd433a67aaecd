#include "cli/slurm.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "export/result_text.hpp"
#include "files/saved_failures.hpp"

#include <algorithm>
#include <condition_variable>
#include <random>
#include <thread>

namespace whittle::cli {

using namespace engine;
namespace fs = std::filesystem;

namespace {

constexpr unsigned mostAttempts = 3;
/// A report written on one node can take a while to appear on another.
constexpr unsigned looksBeforeLost = 3;
constexpr unsigned mostFailedLooks = 30;

struct Waiting {
    unsigned attempts = 1;
    unsigned looksAbsent = 0;
};

/// A shard that Slurm cancels or pre-empts still writes what it has.
bool isWhole(const std::optional<ShardReport>& shard, std::size_t tests)
{
    return shard && shard->report.tests.size() >= tests &&
           std::ranges::count(shard->report.tests, Status::Stopped, &TestReport::status) == 0;
}

/// Slurm's controller is shared, so a long job asks it less and less often.
void pause(unsigned looks, const std::stop_token& stop)
{
    std::mutex mutex;
    std::unique_lock lock(mutex);
    const auto time = std::chrono::milliseconds(std::min(300 + 50 * looks, 15'000U));
    std::condition_variable_any().wait_for(lock, stop, time, [] { return false; });
}

/// Until every shard is done or given up, or a stop is requested.
void await(JobArray& array, std::uint32_t count, std::size_t tests, Console& console, const std::stop_token& stop)
{
    std::map<std::uint32_t, Waiting> waiting;
    for (std::uint32_t shard = 1; shard <= count; ++shard)
        waiting[shard];
    for (unsigned looks = 0, failedLooks = 0; !waiting.empty() && !stop.stop_requested(); ++looks) {
        pause(looks, stop);
        const auto queue = array.queue();
        if (!queue && ++failedLooks == mostFailedLooks)
            throw Error("squeue failed " + counted(failedLooks, "time") + " in a row");
        if (!queue)
            continue;
        failedLooks = 0;
        for (auto entry = waiting.begin(); entry != waiting.end() && !stop.stop_requested();) {
            auto& [shard, state] = *entry;
            const std::string number = std::to_string(shard);
            bool over = !queue->contains(shard) && isWhole(array.reportOf(shard), tests);
            state.looksAbsent = queue->contains(shard) ? 0 : state.looksAbsent + 1;
            if (!over && state.looksAbsent >= looksBeforeLost) {
                over = state.attempts == mostAttempts;
                console.note(over ? "Shard " + number + " was lost " + counted(mostAttempts, "time") + "; giving it up"
                                  : "Shard " + number + " was lost; resubmitted as job " + array.submit(number));
                state = {state.attempts + 1, 0};
            }
            entry = over ? waiting.erase(entry) : std::next(entry);
        }
        const auto running = std::ranges::count_if(*queue, [](const auto& job) { return job.second == "RUNNING"; });
        console.progress("Slurm: " + std::to_string(count - waiting.size()) + " of " + counted(count, "shard") +
                         " done, " + std::to_string(running) + " running");
    }
}

void cancel(const JobArray& array, Console& console)
{
    console.note(array.cancel() ? "Cancelled the remaining shards"
                                : "scancel failed; cancel the jobs named " + array.folder().string() + " yourself");
    // Those that were running write their reports as they end.
    for (unsigned looks = 0; looks < 20; ++looks) {
        if (const auto queue = array.queue(); !queue || queue->empty())
            return;
        pause(looks, {});
    }
}

} // namespace

Exit runOnSlurm(Search search, const Cluster& cluster, const Outputs& outputs, Console& console,
                const std::stop_token& stop)
{
    const std::vector<TestInfo> tests = campaignOf(search.subject, search.settings).choose(search.tests, stop);
    if (stop.stop_requested())
        return Exit::Interrupted;
    if (!search.settings.seed &&
        !std::ranges::all_of(tests, [](const TestInfo& test) { return test.seed.has_value(); }))
        search.settings.seed = std::to_string(std::random_device()());

    JobArray array(search, cluster);
    const std::string job = array.submit("1-" + std::to_string(cluster.shards));
    console.note("Submitted " + counted(cluster.shards, "shard") + " as Slurm job " + job);
    try {
        await(array, cluster.shards, tests.size(), console, stop);
    } catch (const Error& error) {
        console.note(error.what());
        cancel(array, console);
    }
    if (stop.stop_requested())
        cancel(array, console);

    std::vector<ShardReport> shards;
    for (std::uint32_t shard = 1; shard <= cluster.shards; ++shard)
        if (auto report = array.reportOf(shard); report && !report->report.tests.empty())
            shards.push_back(std::move(*report));
    Report report = shards.empty() ? Report() : mergeShards(shards, Missing::Allowed);
    report.subject = search.subject;
    for (TestReport& test : report.tests)
        for (Failure& failure : test.failures)
            if (search.settings.savedDirectory && failure.savedAs.empty() && !lacksSteps(failure))
                saveFailure(*search.settings.savedDirectory, report.subject, test, failure);
    const Exit exit = outputs.deliver(report, console);

    const bool whole = shards.size() == cluster.shards && std::ranges::all_of(shards, [&](const ShardReport& shard) {
                           return isWhole(shard, tests.size());
                       });
    if (std::error_code ignored; whole || stop.stop_requested()) {
        fs::remove_all(array.folder(), ignored);
        return !whole && exit == Exit::Passed ? Exit::Interrupted : exit;
    }
    console.note("Not every shard finished. Their logs and reports are in " + array.folder().string());
    return exit == Exit::Failed ? exit : Exit::WrongInput;
}

} // namespace whittle::cli
