#include "campaign/confirm/recurrence.hpp"

#include "campaign/timed_stop.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

Seconds secondsSince(std::chrono::steady_clock::time_point moment)
{
    return std::chrono::steady_clock::now() - moment;
}

std::optional<std::uint32_t> firstDifference(const Trace& left, const Trace& right)
{
    const auto differ = [](const std::optional<Value>& one, const std::optional<Value>& other) {
        return one && other && *one != *other;
    };
    const auto common = static_cast<std::uint32_t>(std::min(left.frames.size(), right.frames.size()));
    for (std::uint32_t number = 0; number < common; ++number) {
        const Frame& one = left.frames[number];
        const Frame& other = right.frames[number];
        if (differ(one.result, other.result) || differ(one.sut, other.sut) || one.checks != other.checks)
            return number;
    }
    if (left.violation.has_value() != right.violation.has_value())
        return (left.violation ? left.violation : right.violation)->step;
    return std::nullopt;
}

/// How the replays in one kind of process ended.
struct Outcomes {
    std::uint32_t asTarget = 0;
    std::uint32_t otherwise = 0;
    std::uint32_t passed = 0;

    void add(const std::optional<Violation>& violation, const Violation& target)
    {
        if (failsAs(violation, target))
            ++asTarget;
        else if (violation)
            ++otherwise;
        else
            ++passed;
    }
    std::uint32_t total() const { return asTarget + otherwise + passed; }
};

/// A concurrent tape is traced, without capturing anything, because a trace makes more attempts than a replay.
std::optional<Violation> replayQuickly(TestRunner& runner, std::uint32_t test, const Tape& tape)
{
    constexpr CaptureLimits captureNothing{.statesBefore = 0, .detailsBefore = 0};
    if (tape.concurrent())
        return runner.trace({.test = test, .input = tape, .capturing = captureNothing}).trace.violation;
    return runner.replay({.test = test, .tape = tape}).violation;
}

/// Runs a few quick replays. Returns how many, or nothing as soon as one does not fail as `target`.
std::optional<std::uint32_t> countIfAlwaysRecurs(const TestContext& context, const Tape& tape, const Violation& target,
                                                 Seconds timeout)
{
    constexpr std::uint32_t usualReplays = 7;
    constexpr std::uint32_t replaysIfSlow = 2;
    constexpr Seconds slow{1};
    const auto began = std::chrono::steady_clock::now();
    TestRunner runner = context.runner();
    runner.timeout = timeout;
    std::uint32_t replays = 0;
    for (; replays < (secondsSince(began) < slow ? usualReplays : replaysIfSlow); ++replays)
        if (!failsAs(replayQuickly(runner, context.test, tape), target))
            return std::nullopt;
    return replays;
}

/// A crash ends its worker, so all its replays are in fresh ones. This replays it after a case that passed.
bool passesInUsedWorkers(const TestContext& context, const Tape& tape, Seconds timeout)
{
    constexpr unsigned passesNeeded = 3;
    constexpr std::uint64_t mostWarmUps = 12;
    TestRunner runner = context.runner();
    runner.timeout = timeout;
    SearchRequest warmUp;
    warmUp.test = context.test;
    warmUp.parameters.maxCommands = 5;
    if (const auto weights = context.setup.settings.weights.find(context.info().name);
        weights != context.setup.settings.weights.end())
        warmUp.parameters.weights = weights->second;
    for (warmUp.first = 2; warmUp.first < mostWarmUps; ++warmUp.first) {
        if (const Execution last = runner.search(warmUp).last; last.violation || last.steps == 0) {
            runner.discardWorker();
            continue;
        }
        for (unsigned passes = 0; passes < passesNeeded; ++passes)
            if (runner.replay({.test = context.test, .tape = tape}).violation)
                return false;
        return true;
    }
    return false;
}

Recurrence classify(const Outcomes& fresh, const Outcomes& used)
{
    Recurrence recurrence;
    recurrence.replays = fresh.total() + used.total();
    recurrence.failures = fresh.asTarget + used.asTarget;
    const bool alwaysInFresh = fresh.total() > 1 && fresh.asTarget == fresh.total();
    const bool neverPassed = fresh.passed + used.passed == 0;
    if (alwaysInFresh && used.asTarget < used.total() && (used.asTarget == 0 || used.passed == 0)) {
        // The replays in used workers tell nothing about chance, so they are not counted.
        recurrence.replays = recurrence.failures = fresh.total();
        recurrence.spoilsProcess = used.otherwise > 0;
        recurrence.needsFreshProcess = used.otherwise == 0;
    } else if (neverPassed && recurrence.failures > 0) {
        recurrence.varies = recurrence.failures < recurrence.replays;
        recurrence.failures = recurrence.replays;
    } else {
        // A rare failure may miss every fresh worker by chance. That is no explanation if it comes about once a worker.
        recurrence.needsEarlierRuns = fresh.asTarget == 0 && used.asTarget > 0 && used.asTarget + 1 >= fresh.total();
    }
    return recurrence;
}

} // namespace

TraceResult traceUntilItFails(const TestContext& context, const Case& input, unsigned chances)
{
    TestRunner runner = context.runner(Symbols::Yes);
    TraceResult traced;
    for (unsigned tried = 0; tried < chances && traced.trace.passed(); ++tried)
        traced = runner.trace({.test = context.test, .input = input, .searchesSchedules = true});
    return traced;
}

RecurrenceResult measureRecurrence(const TestContext& context, const Tape& tape, const Violation& target,
                                   Seconds timeout, TraceResult& traced)
{
    RecurrenceResult result;
    if (failsAs(traced.trace.violation, target)) {
        const std::optional<std::uint32_t> more =
            isHang(target) ? 0 : countIfAlwaysRecurs(context, tape, target, timeout);
        if (more) {
            result.recurrence.replays = result.recurrence.failures = *more + 1;
            result.recurrence.needsFreshProcess = target.kind == ViolationKind::Crash && !tape.concurrent() &&
                                                  passesInUsedWorkers(context, tape, timeout);
            return result;
        }
    }

    // The number is odd, so that a failure that occurs every other time hits both fresh and used workers.
    constexpr std::uint32_t perWorker = 3;
    constexpr std::uint32_t workers = 7;
    constexpr Seconds timeLimit{3};
    const auto began = std::chrono::steady_clock::now();
    Outcomes fresh;
    Outcomes used;
    fresh.add(traced.trace.violation, target);
    std::optional<std::uint32_t> firstDifferingStep;
    for (std::uint32_t worker = 0; worker < workers && (worker == 0 || secondsSince(began) < timeLimit); ++worker) {
        TestRunner runner = context.runner(failsAs(traced.trace.violation, target) ? Symbols::No : Symbols::Yes);
        runner.timeout = timeout;
        runner.discardWorker();
        for (std::uint32_t use = 0; use < perWorker; ++use) {
            Outcomes& outcomes = use == 0 || runner.startsFresh() ? fresh : used;
            TraceResult again = runner.trace({.test = context.test, .input = tape});
            const std::optional<Violation>& violation = again.trace.violation;
            outcomes.add(violation, target);
            if (const auto step = firstDifference(traced.trace, again.trace))
                firstDifferingStep = std::min(*step, firstDifferingStep.value_or(*step));
            const auto isKnown = [&](const Violation& known) { return failsAs(violation, known); };
            if (violation && !isKnown(target) && std::ranges::none_of(result.otherWays, isKnown))
                result.otherWays.push_back(*violation);
            if (isKnown(target) && !failsAs(traced.trace.violation, target))
                traced = std::move(again);
        }
        runner.discardWorker();
    }
    result.recurrence = classify(fresh, used);
    // A quick replay that did not fail as the target counts too, if all the later ones did.
    const bool quickReplayDiffered = fresh.asTarget + used.asTarget == fresh.total() + used.total();
    result.recurrence.replays += quickReplayDiffered ? 1 : 0;
    if (result.recurrence.flaky())
        result.recurrence.firstDifferingStep = firstDifferingStep;
    if (!result.recurrence.varies)
        result.otherWays.clear();
    return result;
}

bool recursAfterEarlierRuns(const TestContext& context, const SearchParameters& parameters, std::uint64_t run,
                            const Violation& target)
{
    const Seconds timeLimit = Seconds{10} + context.setup.settings.stepTimeout;
    const Shard shard = context.setup.settings.shard;
    const TimedStop limit(timeLimit, context.stop);
    TestRunner runner = context.runner();
    runner.discardWorker();
    runner.stop = limit.token();
    SearchRequest request;
    request.test = context.test;
    request.parameters = parameters;
    request.first = shard.index;
    request.stride = shard.count;
    request.count = (run - 1) / shard.count + 1;
    try {
        return request.count > 1 && failsAs(runner.search(request).last.violation, target);
    } catch (const Interrupted&) {
        return false;
    }
}

} // namespace whittle::engine
