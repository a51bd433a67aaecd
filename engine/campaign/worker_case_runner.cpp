#include "campaign/worker_case_runner.hpp"

#include <algorithm>

namespace whittle::engine {

WorkerCaseRunner::WorkerCaseRunner(const TestContext& context, Options options)
    : context_(context), options_(std::move(options)), runner_(context.runner())
{
    runner_.timeout = options_.timeout;
}

void WorkerCaseRunner::prepare()
{
    if (options_.beforeEach)
        options_.beforeEach();
    if (options_.freshWorkers)
        runner_.discardWorker();
}

Execution WorkerCaseRunner::run(const Tape& tape)
{
    prepare();
    const ReplayRequest request{.test = context_.test, .tape = tape};
    Execution execution = runner_.replay(request);
    for (unsigned tried = 1; tried < options_.tries && !execution.violation; ++tried) {
        const std::uint64_t earlierSteps = execution.steps;
        execution = runner_.replay(request);
        execution.steps += earlierSteps;
    }
    return execution;
}

std::optional<Tape> WorkerCaseRunner::runOnModel(const Tape& tape)
{
    const TestInfo& test = context_.info();
    const auto needsOnlyModel = [](const CommandInfo& command) { return command.twoPhase && !command.readsSut; };
    if (tape.concurrent() || !test.hasModel || test.modelNeedsSut ||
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
    request.count = count;
    request.near = tape;
    SearchReply reply = runner_.search(request);
    return {.runs = reply.statistics.runs, .last = std::move(reply.last)};
}

} // namespace whittle::engine
