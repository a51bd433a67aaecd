#pragma once

#include "campaign/pipeline/worker_case_runner.hpp"

#include <condition_variable>
#include <deque>
#include <list>
#include <thread>

namespace whittle::engine {

/// Runs the shrinker's candidates, several at a time if the SUT is slow enough for that to pay.
/// Until then, and with one job, it is a plain WorkerCaseRunner.
class ParallelCaseRunner : public CaseRunner {
public:
    /// `traceTime` is how long the failing case took to trace, with the start of its worker.
    ParallelCaseRunner(const TestContext& context, WorkerCaseRunner::Options options, unsigned jobs, Seconds traceTime);
    ~ParallelCaseRunner() override { finish(); }

    Execution run(const Tape& tape) override;
    Execution observe(const Tape& tape) override { return own_.observe(tape); }
    void searchSchedulesHarder() override { own_.searchSchedulesHarder(); }
    std::optional<Tape> runOnModel(const Tape& tape) override { return own_.runOnModel(tape); }
    Found searchNear(const Tape& tape, std::uint64_t first, std::uint64_t count) override;
    unsigned width() const override { return std::max(1U, static_cast<unsigned>(helpers_.size())); }
    void anticipate(const std::vector<Tape>& tapes) override;
    Seconds timeSaved() const override { return timeSaved_; }

    /// Lets others use the worker, if it has fixtures and no candidate is running in it.
    void lendWorker() { own_.lendWorker(); }
    /// Ends the work in the background.
    void finish();
    /// Works as that of WorkerCaseRunner does. Call `finish` first.
    const std::vector<Violation>& unrepeated() const { return unrepeated_; }

private:
    using Clock = std::chrono::steady_clock;

    /// One candidate, or one random case near a tape.
    struct Task {
        Tape tape;
        std::optional<std::uint64_t> nearRun{};
        std::stop_source cancel{};
        bool done = false;
        Found result{};
        std::exception_ptr error{};
        Seconds duration{0};
    };
    using TaskPointer = std::shared_ptr<Task>;

    void measure(const Execution& execution, Seconds duration);
    bool isSlow() const;
    void startHelpers();
    void help(const std::stop_token& finished);
    /// Makes these the tasks to do, in this order. Any others are dropped.
    void assign(std::vector<TaskPointer> tasks);
    /// Returns the task that is assigned for this already, or else a new one.
    TaskPointer taskFor(const Tape& tape, std::optional<std::uint64_t> nearRun = {}) const;
    Found await(const TaskPointer& task);

    const TestContext& context_;
    WorkerCaseRunner::Options options_;
    /// It is called only on the shrinker's thread.
    std::function<void()> beforeEach_;
    unsigned jobs_;
    WorkerCaseRunner own_;
    /// The totals of the runs that tell how slow the SUT is.
    Seconds measuredTime_{0};
    std::uint64_t measuredRuns_ = 0;
    std::uint64_t measuredSteps_ = 0;
    Seconds timeSaved_{0};
    std::vector<TaskPointer> assigned_;

    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<TaskPointer> waiting_;
    std::vector<Violation> unrepeated_;
    std::vector<std::jthread> helpers_;
};

} // namespace whittle::engine
