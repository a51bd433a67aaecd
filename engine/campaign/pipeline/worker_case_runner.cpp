#include "campaign/pipeline/worker_case_runner.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

std::pair<std::size_t, std::size_t> callCountsOf(const Tape& tape)
{
    return {tape.steps.size(),
            tape.steps.size() - static_cast<std::size_t>(std::ranges::count(tape.steps, 0, &TapeStep::thread))};
}

} // namespace

WorkerCaseRunner::WorkerCaseRunner(const TestContext& context, Options options)
    : context_(context), options_(std::move(options)), runner_(context.runner())
{
    runner_.timeout = options_.timeout;
}

void WorkerCaseRunner::prepare()
{
    if (options_.beforeEach)
        options_.beforeEach();
    if (options_.restart == Restart::BeforeEachCandidate)
        runner_.discardWorker();
}

/// A candidate that only has other values seldom needs another schedule.
unsigned WorkerCaseRunner::otherSchedulesFor(const Tape& tape) const
{
    constexpr unsigned few = 24;
    constexpr unsigned many = 400;
    if (callCountsOf(tape) >= smallestFailing_ && !tape.schedule.empty())
        return 0;
    return searchesHarder_ ? many : few;
}

Execution WorkerCaseRunner::replay(const Tape& tape)
{
    const ReplayRequest request{.test = context_.test, .tape = tape, .otherSchedules = otherSchedulesFor(tape)};
    bool fresh = runner_.startsFresh();
    Execution execution = runner_.replay(request);
    // Candidates that leak use up the fixed heap.
    if (execution.tape.heap != tape.heap && !fresh) {
        runner_.discardWorker();
        fresh = true;
        execution = runner_.replay(request);
    }
    execution.usedFreshWorker = fresh;
    if (failsAs(execution.violation, options_.target))
        smallestFailing_ = std::min(smallestFailing_, callCountsOf(execution.tape));
    if (execution.violation && options_.restart == Restart::AfterEachFailure)
        runner_.discardWorker();
    return execution;
}

/// A new kind of failure in a used worker may be the work of an earlier candidate. A fresh worker decides.
void WorkerCaseRunner::settleOtherFailure(Execution& execution)
{
    const auto matches = [&](const Violation& known) { return failsAs(execution.violation, known); };
    if (!execution.violation || matches(options_.target) || std::ranges::any_of(repeated_, matches))
        return;
    const Violation seen = *execution.violation;
    if (context_.setup.usesWorkers() && !execution.usedFreshWorker) {
        const bool noted = std::ranges::any_of(unrepeated_, matches);
        const std::uint64_t earlierSteps = execution.steps;
        runner_.discardWorker();
        execution = replay(Tape(execution.tape));
        execution.steps += earlierSteps;
        if (!matches(seen) && !noted)
            unrepeated_.push_back(seen);
    }
    if (matches(seen))
        repeated_.push_back(seen);
}

Execution WorkerCaseRunner::run(const Tape& tape)
{
    prepare();
    Execution execution = replay(tape);
    for (unsigned tried = 1; tried < options_.tries && !execution.violation; ++tried) {
        const std::uint64_t earlierSteps = execution.steps;
        execution = replay(tape);
        execution.steps += earlierSteps;
    }
    settleOtherFailure(execution);
    return execution;
}

Execution WorkerCaseRunner::observe(const Tape& tape)
{
    prepare();
    Execution execution = runner_.replay({.test = context_.test, .tape = tape, .observed = true});
    if (execution.violation && options_.restart == Restart::AfterEachFailure)
        runner_.discardWorker();
    return execution;
}

std::optional<Tape> WorkerCaseRunner::runOnModel(const Tape& tape)
{
    const TestInfo& test = context_.info();
    const auto needsOnlyModel = [](const CommandInfo& command) {
        return command.twoPhase && !command.readsSut && !command.needsResult;
    };
    // A run on the model would make a fresh worker a used one.
    if (options_.restart == Restart::BeforeEachCandidate)
        return std::nullopt;
    if (tape.concurrent() || hasFaults(tape) || !test.hasModel || test.modelNeedsSut ||
        !std::ranges::all_of(test.commands, needsOnlyModel))
        return std::nullopt;
    Execution execution = runner_.replay({.test = context_.test, .tape = tape, .mode = Instance::Mode::ModelOnly});
    return execution.violation ? std::nullopt : std::optional(std::move(execution.tape));
}

CaseRunner::Found WorkerCaseRunner::searchNear(const Tape& tape, std::uint64_t first, std::uint64_t count)
{
    prepare();
    SearchRequest request;
    request.test = context_.test;
    // The seed is left empty, so a case shrinks to the same form whichever seed or file it came from.
    request.parameters.weights = options_.weights;
    request.first = first;
    request.count = options_.restart == Restart::BeforeEachCandidate ? 1 : count;
    request.near = tape;
    request.heap = tape.heap;
    const bool fresh = runner_.startsFresh();
    SearchReply reply = runner_.search(request);
    Execution& last = reply.last;
    last.usedFreshWorker = fresh && reply.statistics.runs == 1;
    const bool leftTheHeap = last.violation && last.tape.heap != tape.heap;
    if (leftTheHeap || (last.violation && options_.restart == Restart::AfterEachFailure))
        runner_.discardWorker();
    if (leftTheHeap)
        last.violation.reset();
    settleOtherFailure(last);
    return {.runs = reply.statistics.runs, .last = std::move(last)};
}

} // namespace whittle::engine
