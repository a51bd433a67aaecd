#include "process_searches.hpp"

#include "campaign/confirm/heap_dependence.hpp"
#include "campaign/timed_stop.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

bool mayComeFirst(const CommandInfo& command, const SearchParameters& parameters)
{
    const auto replaced = parameters.weights.find(command.name);
    const double weight = replaced == parameters.weights.end() ? command.weight : replaced->second;
    // A weight that depends on the state may be 0 at the start.
    return weight > 0 && !command.varyingWeight;
}

/// The new step has no choices, so its arguments take their simplest values.
Tape withFirstStep(Tape tape, std::uint32_t command)
{
    std::uint32_t lastId = 0;
    for (const TapeStep& step : tape.steps)
        lastId = std::max(lastId, static_cast<std::uint32_t>(step.id));
    // The case keeps its length, which the user may have limited.
    if (!tape.steps.empty()) {
        tape.steps.pop_back();
        tape.steps.insert(tape.steps.begin(), {.id = StepId{lastId + 1}, .command = command, .choices = {}});
    }
    return tape;
}

} // namespace

std::optional<Execution> findStandaloneFailure(const TestContext& context, const SearchParameters& parameters,
                                               std::uint64_t firstFailingRun, const Violation& target)
{
    constexpr std::uint64_t leastRuns = 1000;
    constexpr std::uint64_t runsPerHeap = 20;
    constexpr std::uint32_t heaps = 12;
    const Settings& settings = context.setup.settings;
    const TimedStop limit(std::min(Seconds{3}, settings.shrinkTime), context.stop);
    TestRunner runner = context.runner();
    runner.stop = limit.token();
    SearchRequest request;
    request.test = context.test;
    request.parameters = parameters;
    request.count = runsPerHeap;
    std::optional<Execution> other;
    try {
        for (std::uint32_t batch = 0; request.first < std::max(leastRuns, 4 * firstFailingRun); ++batch) {
            request.heap = nthFixedHeap(batch % heaps);
            const SearchReply reply = runner.search(request);
            request.first += std::max<std::uint64_t>(reply.statistics.runs, 1);
            if (!reply.last.violation)
                continue;
            runner.discardWorker();
            Execution alone = runner.replay({.test = context.test, .tape = reply.last.tape});
            runner.discardWorker();
            if (failsAs(alone.violation, target))
                return alone;
            if (alone.violation && !other)
                other = std::move(alone);
        }
    } catch (const Interrupted&) {
        if (context.stop.stop_requested())
            throw;
    }
    return other;
}

std::optional<Execution> findFirstUseFailure(const TestContext& context, const SearchParameters& parameters,
                                             TestRunner& used)
{
    constexpr Seconds timeLimit{0.5};
    constexpr std::uint32_t leastCommands = 4;
    const std::vector<CommandInfo>& commands = context.info().commands;
    const auto began = std::chrono::steady_clock::now();
    SearchRequest request;
    request.test = context.test;
    request.parameters = parameters;
    // Only the first few steps are a first use of anything.
    request.parameters.maxCommands = std::min(parameters.maxCommands, 10U);
    request.parameters.minCommands = request.parameters.maxCommands;
    request.parameters.guided = false;
    request.detail = SearchRequest::Detail::EveryRun;
    for (std::uint32_t command = 0; command < commands.size(); ++command) {
        if (command >= leastCommands && std::chrono::steady_clock::now() - began > timeLimit)
            break;
        if (!mayComeFirst(commands[command], parameters))
            continue;
        request.first = command + 2;
        Execution execution = used.search(request).last;
        if (!execution.violation)
            execution = context.replayFresh(withFirstStep(std::move(execution.tape), command), used.timeout);
        if (execution.violation)
            return execution;
    }
    return std::nullopt;
}

} // namespace whittle::engine
