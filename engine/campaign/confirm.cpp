#include "campaign/confirm.hpp"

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

/// Runs a few quick replays, and counts them in `recurrence`. Returns false as soon as one does not fail as `target`.
/// For most failures, every replay fails.
bool alwaysRecurs(const TestContext& context, const Tape& tape, const Violation& target, Seconds timeout,
                  Recurrence& recurrence)
{
    constexpr std::uint32_t replays = 8;
    constexpr std::uint32_t replaysIfSlow = 3;
    constexpr Seconds slow{1};
    constexpr CaptureLimits captureNothing{.statesBefore = 0, .detailsBefore = 0};
    const auto began = std::chrono::steady_clock::now();
    TestRunner runner = context.runner();
    runner.timeout = timeout;
    while (recurrence.replays < (secondsSince(began) < slow ? replays : replaysIfSlow)) {
        // A concurrent tape is traced, without capturing anything, because a trace makes more attempts than a replay.
        const auto violation =
            tape.concurrent()
                ? runner.trace({.test = context.test, .input = tape, .capturing = captureNothing}).trace.violation
                : runner.replay({context.test, tape}).violation;
        if (!failsAs(violation, target))
            return false;
        ++recurrence.replays;
        recurrence.failures = recurrence.replays;
    }
    return true;
}

} // namespace

TraceResult traceUntilItFails(const TestContext& context, const Case& input, unsigned chances)
{
    TestRunner runner = context.runner(Symbols::Yes);
    TraceResult traced;
    for (unsigned tried = 0; tried < chances && traced.trace.passed(); ++tried)
        traced = runner.trace({.test = context.test, .input = input});
    return traced;
}

Recurrence measureRecurrence(const TestContext& context, const Tape& tape, const Violation& target, Seconds timeout,
                             TraceResult& traced)
{
    Recurrence recurrence;
    recurrence.replays = 1;
    recurrence.failures = failsAs(traced.trace.violation, target) ? 1 : 0;
    bool failedFresh = recurrence.failures > 0;
    if (failedFresh && (isHang(target) || alwaysRecurs(context, tape, target, timeout, recurrence)))
        return recurrence;

    // The number is odd, so that a failure that occurs every other time hits both fresh and used workers.
    constexpr std::uint32_t perWorker = 3;
    constexpr std::uint32_t workers = 7;
    constexpr Seconds timeLimit{3};
    const auto began = std::chrono::steady_clock::now();
    // The quick replays ended with one that passed.
    recurrence.replays += failedFresh ? 1 : 0;
    for (std::uint32_t worker = 0; worker < workers && (worker == 0 || secondsSince(began) < timeLimit); ++worker) {
        TestRunner runner = context.runner(failsAs(traced.trace.violation, target) ? Symbols::No : Symbols::Yes);
        runner.timeout = timeout;
        for (std::uint32_t use = 0; use < perWorker; ++use) {
            TraceResult again = runner.trace({.test = context.test, .input = tape});
            if (const auto step = firstDifference(traced.trace, again.trace))
                recurrence.firstDifferingStep = std::min(*step, recurrence.firstDifferingStep.value_or(*step));
            ++recurrence.replays;
            if (!failsAs(again.trace.violation, target))
                continue;
            ++recurrence.failures;
            failedFresh |= use == 0;
            if (!failsAs(traced.trace.violation, target))
                traced = std::move(again);
        }
    }
    // A rare failure may miss every fresh worker by chance. That is no explanation if it occurs about once a worker.
    recurrence.needsEarlierRuns = !failedFresh && recurrence.failures >= (recurrence.replays - 1) / perWorker;
    return recurrence;
}

bool recursAfterEarlierRuns(const TestContext& context, const SearchParameters& parameters, std::uint64_t run,
                            const Violation& target)
{
    constexpr Seconds timeLimit{10};
    const Shard shard = context.setup.settings.shard;
    const TimedStop limit(timeLimit, context.stop);
    TestRunner runner = context.runner();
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
