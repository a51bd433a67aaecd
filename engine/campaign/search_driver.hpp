#pragma once

#include "campaign/coverage/corpus_builder.hpp"
#include "campaign/publisher.hpp"
#include "worker/test_runner.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>

namespace whittle::engine {

/// Combines the user's settings with the test's own. Throws Error if the result cannot work.
SearchParameters searchParametersFor(const TestInfo& test, const Settings& settings, const std::string& freshSeed);

/// Drives the search of one test. Call `next` repeatedly to get each failing run.
/// It shares the runs among the jobs in batches.
/// Batches are counted in the order of their runs, so the result does not depend on the number of jobs.
/// For the same reason a guided search goes in rounds, and what one round adds to the corpus serves only later ones.
class SearchDriver {
public:
    struct Hit {
        std::uint64_t run = 0;
        Execution execution;
    };

    /// `runner` serves the first job. The statistics and the time go to the publisher's test.
    SearchDriver(const RunSetup& setup, TestRunner& runner, std::uint32_t test, Publisher& publisher,
                 CorpusBuilder corpus);

    /// Searches on to the next run that fails. Returns nothing at the end of the budget, or after a stop.
    std::optional<Hit> next();
    /// Makes every job go on in a fresh worker.
    void restartWorkers();

private:
    using Clock = std::chrono::steady_clock;

    void work(std::size_t job);
    /// Reserves the next batch for a job. Returns nothing if the job should end.
    std::optional<SearchRequest> claim(std::size_t job);
    /// Takes a finished batch, and counts it once all earlier batches have been counted.
    void commit(std::uint64_t index, SearchReply reply);
    void report();
    void beginRound();
    void showLinesIfDue();
    void sendRunToObserver(std::uint64_t run, const Tape& tape);
    Seconds elapsed() const { return spent_ + (Clock::now() - resumed_); }

    const RunSetup& setup_;
    std::uint32_t test_;
    Publisher& publisher_;
    SearchParameters parameters_;
    std::stop_token stop_;
    bool verbose_ = false;
    std::vector<TestRunner*> runners_;
    std::deque<TestRunner> moreRunners_;
    std::vector<std::uint64_t> batchSizes_;

    /// This shard does at most `maxRuns_` runs, and goes past `minRuns_` only while there is time.
    std::uint64_t minRuns_ = 0;
    std::uint64_t maxRuns_ = UINT64_MAX;
    Seconds timeBudget_{0};
    Seconds spent_{0};
    Clock::time_point resumed_;
    Seconds linesDue_{2};

    /// Guards the members below. Their indices count this shard's runs from 0.
    std::mutex mutex_;
    std::uint64_t claimed_ = 0;
    std::uint64_t committed_ = 0;
    bool sawFailure_ = false;
    /// Finished batches that wait for an earlier one, by the index of their first run.
    std::map<std::uint64_t, SearchReply> waitingBatches_;
    RunStatistics unreported_;
    std::optional<Hit> hit_;
    std::exception_ptr error_;
    std::stop_source cancel_;
    CorpusBuilder corpus_;
    std::uint64_t epoch_ = 0;
    /// No run from this index on is claimed until all before it are counted.
    std::uint64_t roundEnd_ = UINT64_MAX;
    std::uint64_t roundLength_ = 0;
    bool roundFoundFeatures_ = true;
    std::condition_variable_any committedMore_;
};

} // namespace whittle::engine
