#include "campaign/pipeline/parallel_case_runner.hpp"

#include <algorithm>

namespace whittle::engine {

ParallelCaseRunner::ParallelCaseRunner(const TestContext& context, WorkerCaseRunner::Options options, unsigned jobs,
                                       Seconds traceTime)
    : context_(context), options_(std::move(options)), beforeEach_(std::exchange(options_.beforeEach, [] {})),
      jobs_(jobs), own_(context, options_)
{
    // A case as slow as this needs no measuring, unless the time went into making fixtures.
    constexpr Seconds plainlySlow{0.25};
    if (jobs_ > 1 && traceTime > plainlySlow && own_.startsFresh())
        startHelpers();
}

void ParallelCaseRunner::finish()
{
    for (const TaskPointer& task : assigned_)
        task->cancel.request_stop();
    assign({});
    helpers_.clear();
    unrepeated_.insert(unrepeated_.end(), own_.unrepeated().begin(), own_.unrepeated().end());
    own_.lendWorker();
}

void ParallelCaseRunner::measure(const Execution& execution, Seconds duration)
{
    // The time to start or to lose a worker says nothing about the steps.
    const std::optional<Violation>& violation = execution.violation;
    if (execution.usedFreshWorker || (violation && (violation->kind == ViolationKind::Crash || isHang(*violation))))
        return;
    measuredTime_ += duration;
    measuredSteps_ += execution.steps;
    ++measuredRuns_;
}

bool ParallelCaseRunner::isSlow() const
{
    // Below this, predicting and handing over a candidate costs as much as running it.
    constexpr Seconds slow{0.003};
    constexpr Seconds enoughToTell{0.1};
    return measuredTime_ > enoughToTell && measuredTime_ > slow * static_cast<double>(measuredRuns_);
}

void ParallelCaseRunner::startHelpers()
{
    own_.lendWorker();
    for (unsigned job = 0; job < jobs_; ++job)
        helpers_.emplace_back([this](const std::stop_token& finished) { help(finished); });
}

void ParallelCaseRunner::help(const std::stop_token& finished)
{
    WorkerCaseRunner runner(context_, options_);
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, finished, [this] { return !waiting_.empty(); })) {
        const TaskPointer task = std::move(waiting_.front());
        waiting_.pop_front();
        lock.unlock();
        const Clock::time_point began = Clock::now();
        try {
            const std::stop_callback onStop(context_.stop, [&] { task->cancel.request_stop(); });
            // To cancel the first task of a worker would kill it while it makes its fixtures.
            runner.obey(runner.startsFresh() ? context_.stop : task->cancel.get_token());
            task->result = task->nearRun ? runner.searchNear(task->tape, *task->nearRun, 1)
                                         : Found{.runs = 1, .last = runner.run(task->tape)};
        } catch (...) {
            task->error = std::current_exception();
        }
        lock.lock();
        task->duration = Clock::now() - began;
        task->done = true;
        changed_.notify_all();
    }
    unrepeated_.insert(unrepeated_.end(), runner.unrepeated().begin(), runner.unrepeated().end());
}

void ParallelCaseRunner::assign(std::vector<TaskPointer> tasks)
{
    // A worker that does not soon reach the end of its step is killed, which costs more than letting it finish.
    constexpr Seconds longestStepToCancel{0.05};
    // With no measure yet the workers have no fixtures, and so little is lost.
    const bool cancels = measuredTime_ <= longestStepToCancel * static_cast<double>(measuredSteps_);
    const auto isAmong = [](const auto& list, const TaskPointer& task) { return std::ranges::count(list, task) > 0; };
    const std::scoped_lock lock(mutex_);
    for (const TaskPointer& task : assigned_)
        if (cancels && !isAmong(tasks, task))
            task->cancel.request_stop();
    std::deque<TaskPointer> waiting;
    for (const TaskPointer& task : tasks)
        if (!isAmong(assigned_, task) || isAmong(waiting_, task))
            waiting.push_back(task);
    waiting_ = std::move(waiting);
    assigned_ = std::move(tasks);
    changed_.notify_all();
}

ParallelCaseRunner::TaskPointer ParallelCaseRunner::taskFor(const Tape& tape,
                                                            std::optional<std::uint64_t> nearRun) const
{
    const auto found = std::ranges::find_if(
        assigned_, [&](const TaskPointer& task) { return task->nearRun == nearRun && task->tape == tape; });
    return found != assigned_.end() ? *found : std::make_shared<Task>(Task{.tape = tape, .nearRun = nearRun});
}

void ParallelCaseRunner::anticipate(const std::vector<Tape>& tapes)
{
    std::vector<TaskPointer> tasks;
    for (auto tape = tapes.begin(); tape != tapes.end() && !helpers_.empty(); ++tape)
        if (std::find(tapes.begin(), tape, *tape) == tape)
            tasks.push_back(taskFor(*tape));
    assign(std::move(tasks));
}

CaseRunner::Found ParallelCaseRunner::await(const TaskPointer& task)
{
    const Clock::time_point began = Clock::now();
    beforeEach_();
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return task->done; });
    std::erase(assigned_, task);
    timeSaved_ += task->duration - (Clock::now() - began);
    if (task->error)
        std::rethrow_exception(task->error);
    measure(task->result.last, task->duration);
    return std::move(task->result);
}

Execution ParallelCaseRunner::run(const Tape& tape)
{
    if (helpers_.empty()) {
        beforeEach_();
        const Clock::time_point began = Clock::now();
        Execution execution = own_.run(tape);
        measure(execution, Clock::now() - began);
        if (jobs_ > 1 && isSlow())
            startHelpers();
        return execution;
    }
    const TaskPointer task = taskFor(tape);
    if (std::ranges::count(assigned_, task) == 0)
        assign({task});
    return await(task).last;
}

CaseRunner::Found ParallelCaseRunner::searchNear(const Tape& tape, std::uint64_t first, std::uint64_t count)
{
    if (helpers_.empty()) {
        beforeEach_();
        return own_.searchNear(tape, first, count);
    }
    std::vector<TaskPointer> tasks;
    // The runs after these are likely to be asked for next.
    const std::uint64_t anticipated = count + width();
    tasks.reserve(anticipated);
    for (std::uint64_t run = first; run < first + anticipated; ++run)
        tasks.push_back(taskFor(tape, run));
    assign(tasks);
    Found total;
    for (auto task = tasks.begin(); total.runs < count && !total.last.violation; ++task) {
        Found found = await(*task);
        found.last.steps += total.last.steps;
        total = {.runs = total.runs + 1, .last = std::move(found.last)};
    }
    return total;
}

} // namespace whittle::engine
