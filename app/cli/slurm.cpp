#include "cli/slurm.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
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
constexpr unsigned pollsBeforeLost = 3;
constexpr unsigned mostFailedPolls = 30;
constexpr unsigned pollsAfterCancel = 20;

struct PendingShard {
    unsigned attempts = 1;
    unsigned pollsAbsent = 0;
};

/// Returns true if the shard finished every test. A cancelled or pre-empted shard writes a partial report.
bool isComplete(const std::optional<ShardReport>& shard, std::size_t tests)
{
    return shard && shard->report.tests.size() >= tests &&
           std::ranges::count(shard->report.tests, Status::Stopped, &TestReport::status) == 0;
}

/// Waits before the next poll. Slurm's controller is shared, so a long job polls it less and less often.
void pause(unsigned polls, const std::stop_token& stop)
{
    std::mutex mutex;
    std::unique_lock lock(mutex);
    const auto time = std::chrono::milliseconds(std::min(300 + 50 * polls, 15'000U));
    std::condition_variable_any().wait_for(lock, stop, time, [] { return false; });
}

/// Submits a lost shard again. A refusal uses the attempt up, and the shard is then found lost once more.
void resubmitShard(JobArray& array, std::uint32_t shard, Console& console)
{
    const std::string lost = "Shard " + std::to_string(shard) + " was lost";
    try {
        console.note(lost + "; resubmitted as job " + array.resubmit(shard));
    } catch (const Error& refusal) {
        console.note(lost + ", and could not be resubmitted. " + refusal.what());
    }
}

/// Notes each reason for waiting that is not yet in `noted`. Unlike the progress line, a note also reaches a CI log.
void noteReasons(const slurm::Queue& queue, std::set<std::string>& noted, Console& console)
{
    for (const auto& [shard, task] : queue)
        if (!task.reason.empty() && noted.insert(task.reason).second)
            console.note("Shard " + std::to_string(shard) + " is waiting. Slurm's reason: " + task.reason);
}

/// Polls, and resubmits lost shards, until every shard is done or given up, or a stop is requested.
/// Returns true if every shard finished at its first attempt, so that no job can be left.
bool waitForShards(JobArray& array, std::uint32_t count, std::size_t tests, Console& console,
                   const std::stop_token& stop)
{
    std::map<std::uint32_t, PendingShard> waiting;
    for (std::uint32_t shard = 1; shard <= count; ++shard)
        waiting[shard];
    std::set<std::string> notedReasons;
    bool anyLost = false;
    for (unsigned polls = 0, failedPolls = 0; !waiting.empty() && !stop.stop_requested(); ++polls) {
        pause(polls, stop);
        const auto queue = array.queue();
        failedPolls = queue ? 0 : failedPolls + 1;
        if (failedPolls == mostFailedPolls)
            throw Error("squeue failed " + counted(failedPolls, "time") + " in a row");
        if (!queue)
            continue;
        noteReasons(*queue, notedReasons, console);
        for (auto entry = waiting.begin(); entry != waiting.end() && !stop.stop_requested();) {
            auto& [shard, state] = *entry;
            bool over = !queue->contains(shard) && isComplete(array.reportOf(shard), tests);
            state.pollsAbsent = queue->contains(shard) ? 0 : state.pollsAbsent + 1;
            if (!over && state.pollsAbsent >= pollsBeforeLost) {
                anyLost = true;
                over = state.attempts == mostAttempts;
                if (over)
                    console.note("Shard " + std::to_string(shard) + " was lost " + counted(mostAttempts, "time") +
                                 "; giving it up");
                else
                    resubmitShard(array, shard, console);
                state = {.attempts = state.attempts + 1, .pollsAbsent = 0};
            }
            entry = over ? waiting.erase(entry) : std::next(entry);
        }
        const auto running = std::ranges::count_if(*queue, [](const auto& entry) { return entry.second.running; });
        console.progress("Slurm: " + std::to_string(count - waiting.size()) + " of " + counted(count, "shard") +
                         " done, " + std::to_string(running) + " running");
    }
    return waiting.empty() && !anyLost;
}

/// Cancels what is left, and waits for the shards that were running, which write their reports as they end.
/// Returns false if jobs may remain.
bool cancelAndWait(const JobArray& array)
{
    bool cancelled = false;
    for (unsigned polls = 0; polls < pollsAfterCancel; ++polls) {
        cancelled = cancelled || array.cancel();
        if (const auto queue = array.queue(); queue ? queue->empty() : cancelled)
            return true;
        pause(polls, {});
    }
    return cancelled;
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
    const std::string job = array.submitAll();
    console.note("Submitted " + counted(cluster.shards, "shard") + " as Slurm job " + job);
    bool noJobLeft = false;
    try {
        noJobLeft = waitForShards(array, cluster.shards, tests.size(), console, stop);
    } catch (const std::exception& error) {
        console.note(error.what());
    }
    if (!noJobLeft && !cancelAndWait(array))
        console.note("scancel failed; cancel the jobs named " + array.folder().string() + " yourself");
    else if (stop.stop_requested())
        console.note("Cancelled the remaining shards");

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

    const bool complete = shards.size() == cluster.shards && std::ranges::all_of(shards, [&](const ShardReport& shard) {
                              return isComplete(shard, tests.size());
                          });
    if (std::error_code ignored; complete || stop.stop_requested()) {
        fs::remove_all(array.folder(), ignored);
        return !complete && exit == Exit::Passed ? Exit::Interrupted : exit;
    }
    console.note("Not every shard finished. Their logs and reports are in " + array.folder().string());
    return exit == Exit::Failed ? exit : Exit::WrongInput;
}

} // namespace whittle::cli
