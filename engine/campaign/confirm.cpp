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
    if (left.fault.has_value() != right.fault.has_value())
        return (left.fault ? left.fault : right.fault)->step;
    return std::nullopt;
}

/// Counts quick replays until one passes. Most failures never give one.
bool alwaysRecurs(const Bench& bench, const Tape& tape, const Fault& target, Seconds timeout, Recurrence& recurrence)
{
    constexpr std::uint32_t replays = 8;
    constexpr std::uint32_t replaysIfSlow = 3;
    constexpr Seconds slow{1};
    const auto began = std::chrono::steady_clock::now();
    Runner runner = bench.runner();
    runner.timeout = timeout;
    while (recurrence.replays < (secondsSince(began) < slow ? replays : replaysIfSlow)) {
        // A replay of a concurrent tape tries less hard than its trace does.
        const auto fault = tape.concurrent() ? runner.trace({bench.test, tape, {0, 0}}).trace.fault
                                             : runner.replay({bench.test, tape}).fault;
        if (!failsAs(fault, target))
            return false;
        recurrence.failures = ++recurrence.replays;
    }
    return true;
}

} // namespace

Traced traceUntilItFails(const Bench& bench, const Case& input, unsigned chances)
{
    Runner runner = bench.runner(Symbols::Yes);
    Traced traced;
    for (unsigned tried = 0; tried < chances && traced.trace.passed(); ++tried)
        traced = runner.trace({bench.test, input, {}});
    return traced;
}

Recurrence measureRecurrence(const Bench& bench, const Tape& tape, const Fault& target, Seconds timeout, Traced& traced)
{
    Recurrence recurrence;
    recurrence.replays = 1;
    recurrence.failures = failsAs(traced.trace.fault, target) ? 1 : 0;
    bool failedFresh = recurrence.failures > 0;
    if (failedFresh && (isHang(target) || alwaysRecurs(bench, tape, target, timeout, recurrence)))
        return recurrence;

    // An odd number to each worker, so that a fault that comes every other time falls on fresh and used ones alike.
    constexpr std::uint32_t perWorker = 3;
    constexpr std::uint32_t workers = 7;
    constexpr Seconds patience{3};
    const auto began = std::chrono::steady_clock::now();
    // The quick replays ended with one that passed.
    recurrence.replays += failedFresh ? 1 : 0;
    for (std::uint32_t worker = 0; worker < workers && (worker == 0 || secondsSince(began) < patience); ++worker) {
        Runner runner = bench.runner(failsAs(traced.trace.fault, target) ? Symbols::No : Symbols::Yes);
        runner.timeout = timeout;
        for (std::uint32_t use = 0; use < perWorker; ++use) {
            Traced again = runner.trace({bench.test, tape, {}});
            if (const auto step = firstDifference(traced.trace, again.trace))
                recurrence.firstDifferingStep = std::min(*step, recurrence.firstDifferingStep.value_or(*step));
            ++recurrence.replays;
            if (!failsAs(again.trace.fault, target))
                continue;
            ++recurrence.failures;
            failedFresh |= use == 0;
            if (!failsAs(traced.trace.fault, target))
                traced = std::move(again);
        }
    }
    // By chance alone, a rare fault may miss every fresh worker; one that comes in each worker does not.
    recurrence.leaksState = !failedFresh && recurrence.failures >= (recurrence.replays - 1) / perWorker;
    return recurrence;
}

bool recursAfterEarlierRuns(const Bench& bench, const Recipe& recipe, std::uint64_t run, const Fault& target)
{
    constexpr Seconds patience{10};
    const Shard shard = bench.setup.settings.shard;
    const TimedStop limit(patience, bench.stop);
    Runner runner = bench.runner();
    runner.stop = limit.token();
    SearchRequest request;
    request.test = bench.test;
    request.recipe = recipe;
    request.first = shard.index;
    request.stride = shard.count;
    request.count = (run - 1) / shard.count + 1;
    try {
        return request.count > 1 && failsAs(runner.search(request).last.fault, target);
    } catch (const Interrupted&) {
        return false;
    }
}

} // namespace whittle::engine
