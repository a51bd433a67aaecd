#include "campaign/search_driver.hpp"

#include "campaign/coverage/reached_lines.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"

#include <algorithm>
#include <cmath>

namespace whittle::engine {
namespace {

constexpr std::uint64_t defaultRuns = 100;

std::uint64_t shareOf(std::uint64_t runs, Shard shard)
{
    return runs < shard.index ? 0 : (runs - shard.index) / shard.count + 1;
}

} // namespace

SearchParameters searchParametersFor(const TestInfo& test, const Settings& settings, const std::string& freshSeed)
{
    const auto refuse = [&](const std::string& reason) { throw Error("test " + inQuotes(test.name) + ": " + reason); };
    SearchParameters parameters;
    parameters.seed = settings.seed.value_or(test.seed.value_or(freshSeed));
    // If the minimum and maximum lengths conflict, the user's value overrides the test's, and both override a default.
    parameters.minCommands = settings.minCommands.value_or(test.minCommands.value_or(0));
    parameters.maxCommands = settings.maxCommands.value_or(test.maxCommands.value_or(parameters.maxCommands));
    if (settings.maxCommands && !settings.minCommands)
        parameters.minCommands = std::min(parameters.minCommands, parameters.maxCommands);
    if (!settings.maxCommands && (settings.minCommands || !test.maxCommands))
        parameters.maxCommands = std::max(parameters.minCommands, parameters.maxCommands);
    if (parameters.minCommands > parameters.maxCommands)
        refuse("the minimum of " + counted(parameters.minCommands, "command") + " is above the maximum of " +
               std::to_string(parameters.maxCommands));
    if (parameters.maxCommands > limits::steps)
        refuse("a case holds at most " + counted(limits::steps, "command"));
    parameters.threads = settings.threads;
    parameters.policy = settings.policy;
    if (parameters.threads < 1 || parameters.threads > limits::threads)
        refuse("a case runs on 1 to " + counted(limits::threads, "thread") + ", not " +
               std::to_string(parameters.threads));
    if (parameters.threads > 1)
        requireConcurrent(test);
    parameters.faults = settings.faults | test.faults;
    if (settings.faults != FaultGroups::None && parameters.threads > 1)
        refuse("faults are injected on one thread only");
    if (parameters.threads == 1 && getsFaults(test, parameters.faults) && !test.faultObstacle.empty())
        refuse(test.faultObstacle);
    parameters.guided = hasFeatures(test) && !settings.blind && parameters.threads == 1;
    if (const auto weights = settings.weights.find(test.name); weights != settings.weights.end())
        parameters.weights = weights->second;
    for (const auto& [command, weight] : parameters.weights)
        if (!(weight >= 0) || !std::isfinite(weight))
            refuse("the weight of " + inQuotes(command) + " must be a number from 0 up");
    return parameters;
}

SearchDriver::SearchDriver(const RunSetup& setup, TestRunner& runner, std::uint32_t test, Publisher& publisher,
                           CorpusBuilder corpus)
    : setup_(setup), test_(test), publisher_(publisher), parameters_(publisher.test().parameters),
      stop_(runner.stop), runners_{&runner}, corpus_(std::move(corpus))
{
    if (parameters_.guided)
        beginRound();
    const Settings& settings = setup.settings;
    TestReport& report = publisher.test();
    report.runsAsked = settings.runs || settings.time ? settings.runs : report.test.runs;
    if (report.runsAsked)
        maxRuns_ = shareOf(*report.runsAsked, settings.shard);
    minRuns_ = settings.time ? 1 : shareOf(report.runsAsked.value_or(defaultRuns), settings.shard);
    timeBudget_ = settings.time.value_or(settings.defaultTime);

    const Observer& observer = publisher.observer();
    verbose_ = observer.onRun && (observer.everyRun || settings.verbose.value_or(report.test.verbose));
    const bool singleJob = verbose_ || !setup.usesWorkers();
    for (unsigned job = 1; !singleJob && job < std::min(settings.jobs, limits::jobs); ++job)
        runners_.push_back(&moreRunners_.emplace_back(setup, runner.stop, &runner.tests()));
}

std::optional<SearchDriver::Hit> SearchDriver::next()
{
    cancel_ = {};
    const std::stop_callback onStop(stop_, [this] { cancel_.request_stop(); });
    claimed_ = committed_;
    sawFailure_ = false;
    waitingBatches_.clear();
    // The workers may have reported features of runs that came after a failure, and were not counted.
    epoch_ = hasFeatures(publisher_.test().test) ? newEpoch() : 0;
    batchSizes_.assign(runners_.size(), 1);
    resumed_ = Clock::now();
    for (TestRunner* runner : runners_)
        runner->stop = cancel_.get_token();
    {
        std::vector<std::jthread> others;
        for (std::size_t job = 1; job < runners_.size(); ++job)
            others.emplace_back([this, job] { work(job); });
        work(0);
    }
    runners_.front()->stop = stop_;
    report();
    spent_ = publisher_.test().seconds;
    if (error_)
        std::rethrow_exception(error_);
    return std::exchange(hit_, std::nullopt);
}

void SearchDriver::restartWorkers()
{
    for (TestRunner* runner : runners_)
        runner->discardWorker();
}

std::optional<SearchRequest> SearchDriver::claim(std::size_t job)
{
    std::unique_lock lock(mutex_);
    committedMore_.wait(lock, cancel_.get_token(), [this] { return claimed_ < roundEnd_ || sawFailure_; });
    const std::uint64_t end = std::min(roundEnd_, elapsed() < timeBudget_ ? maxRuns_ : std::min(minRuns_, maxRuns_));
    if (sawFailure_ || cancel_.stop_requested() || claimed_ >= end)
        return std::nullopt;
    const Shard shard = setup_.settings.shard;
    SearchRequest request;
    request.test = test_;
    request.parameters = parameters_;
    if (parameters_.guided)
        request.parameters.corpus = corpus_.corpus();
    request.epoch = epoch_;
    request.first = shard.index + claimed_ * shard.count;
    request.count = std::min(batchSizes_[job], (end - claimed_ - 1) / runners_.size() + 1);
    // Near the end of a round, ever smaller batches would cost more in messages than they save in waiting.
    if (parameters_.guided && end == roundEnd_)
        request.count = std::min({batchSizes_[job], end - claimed_, roundLength_ / runners_.size() + 1});
    request.stride = shard.count;
    request.detail = verbose_ ? SearchRequest::Detail::EveryRun : SearchRequest::Detail::Sampled;
    claimed_ += request.count;
    return request;
}

void SearchDriver::work(std::size_t job)
{
    // A batch is long enough to make the cost of messages negligible, and short enough to keep the window up to date.
    constexpr Seconds batchTime{0.025};
    try {
        while (const std::optional<SearchRequest> request = claim(job)) {
            const Clock::time_point began = Clock::now();
            SearchReply reply = runners_[job]->search(*request);
            const double scale = std::min(batchTime / (Clock::now() - began), 4.0);
            if (!verbose_)
                batchSizes_[job] =
                    static_cast<std::uint64_t>(std::max(1.0, static_cast<double>(request->count) * scale));
            const std::optional<Tape> tapeForObserver =
                verbose_ && reply.statistics.runs > 0 ? std::optional(reply.last.tape) : std::nullopt;
            commit((request->first - 1) / request->stride, std::move(reply));
            if (tapeForObserver)
                sendRunToObserver(request->first, *tapeForObserver);
            if (job == 0) {
                report();
                showLinesIfDue();
                publisher_.tick();
            }
        }
    } catch (const Interrupted&) {
        return;
    } catch (...) {
        const std::scoped_lock lock(mutex_);
        error_ = std::current_exception();
        cancel_.request_stop();
    }
}

void SearchDriver::commit(std::uint64_t index, SearchReply reply)
{
    const std::scoped_lock lock(mutex_);
    sawFailure_ |= reply.last.violation.has_value();
    waitingBatches_.emplace(index, std::move(reply));
    while (!hit_ && waitingBatches_.contains(committed_)) {
        SearchReply batch = std::move(waitingBatches_.extract(committed_).mapped());
        merge(unreported_, batch.statistics);
        committed_ += batch.statistics.runs;
        const Shard shard = setup_.settings.shard;
        for (KeptCase& find : batch.finds)
            roundFoundFeatures_ |=
                corpus_.offer(std::move(find), parameters_.guided ? shard.index + roundEnd_ * shard.count : 0);
        if (committed_ == roundEnd_)
            beginRound();
        if (batch.last.violation) {
            hit_ = {shard.index + (committed_ - 1) * shard.count, std::move(batch.last)};
            cancel_.request_stop();
        }
    }
    committedMore_.notify_all();
}

/// Rounds are short while they find features, so that the search can build on them soon.
void SearchDriver::beginRound()
{
    constexpr std::uint64_t shortest = 16;
    constexpr std::uint64_t longest = 16384;
    const std::uint64_t wanted = roundFoundFeatures_ ? committed_ / 64 : 2 * roundLength_;
    roundLength_ = std::clamp(wanted, shortest, longest);
    roundEnd_ = committed_ + roundLength_;
    roundFoundFeatures_ = false;
}

void SearchDriver::report()
{
    const std::scoped_lock lock(mutex_);
    TestReport& test = publisher_.test();
    merge(test.statistics, std::exchange(unreported_, {}));
    test.seconds = elapsed();
    test.parameters.corpus = corpus_.corpus();
    const auto share = [&](std::uint64_t runs) {
        return static_cast<double>(committed_) / static_cast<double>(std::max<std::uint64_t>(runs, 1));
    };
    const double ofTime = timeBudget_.count() > 0 ? test.seconds / timeBudget_ : 1;
    publisher_.snapshot.progress = std::min(1.0, std::max(share(maxRuns_), std::min(share(minRuns_), ofTime)));
}

/// Counting the lines takes at most a twentieth of the time.
void SearchDriver::showLinesIfDue()
{
    const Seconds began = elapsed();
    if (!publisher_.observer().showsLines || began < linesDue_)
        return;
    countReachedLines(publisher_.test(), setup_.settings);
    linesDue_ = began + std::max(Seconds{2}, (elapsed() - began) * 20);
}

void SearchDriver::sendRunToObserver(std::uint64_t run, const Tape& tape)
{
    const Clock::time_point began = Clock::now();
    // A failure stops the search's own token, but the observer must get the failing run too.
    TestRunner& runner = *runners_.front();
    runner.stop = stop_;
    const TraceResult traced = runner.trace({test_, tape, {.statesBefore = 0}});
    publisher_.observer().onRun(publisher_.test(), run, traced.trace, Clock::now() - began);
}

} // namespace whittle::engine
