#pragma once

#include "campaign/publisher.hpp"
#include "worker/test_runner.hpp"

#include <deque>
#include <mutex>

namespace whittle::engine {

/// The settings and the test's own, resolved. Throws Error where they cannot work.
SearchParameters searchParametersFor(const TestInfo& test, const Settings& settings, const std::string& freshSeed);

/// Shares the runs of one test among the jobs, in batches. Batches count only in the order of their runs, so the
/// result does not depend on the number of jobs.
class SearchDriver {
public:
    struct Hit {
        std::uint64_t run = 0;
        Execution execution;
    };

    /// `runner` is the first job. The coverage and the time go to the publisher's test.
    SearchDriver(const RunSetup& setup, TestRunner& runner, std::uint32_t test, Publisher& publisher);

    /// Goes on to the next run that fails; empty at the end of the budget, or on a stop.
    std::optional<Hit> next();

private:
    using Clock = std::chrono::steady_clock;

    void work(std::size_t job);
    std::optional<SearchRequest> claim(std::size_t job);
    void commit(std::uint64_t index, SearchReply reply);
    void report();
    void tellOfRun(std::uint64_t run, const Tape& tape);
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

    /// Runs of this shard: at most `most_`, and past `least_` only while there is time.
    std::uint64_t least_ = 0;
    std::uint64_t most_ = UINT64_MAX;
    Seconds time_{0};
    Seconds spent_{0};
    Clock::time_point resumed_;

    /// Guards the rest. An index counts this shard's runs from 0.
    std::mutex mutex_;
    std::uint64_t claimed_ = 0;
    std::uint64_t committed_ = 0;
    bool sawFailure_ = false;
    std::map<std::uint64_t, SearchReply> early_;
    RunStatistics unreported_;
    std::optional<Hit> hit_;
    std::exception_ptr error_;
    std::stop_source cancel_;
};

} // namespace whittle::engine
