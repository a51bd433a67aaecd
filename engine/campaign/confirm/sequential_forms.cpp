#include "sequential_forms.hpp"

#include "core/random.hpp"

#include <algorithm>
#include <set>

namespace whittle::engine {

namespace {

/// `order` has the thread of each step of the result.
Tape inOrder(const Tape& tape, const std::vector<std::uint8_t>& order)
{
    Tape sequential{.start = tape.start, .steps = {}, .scheduled = tape.scheduled, .schedule = {}};
    std::array<std::size_t, limits::threads + 1> next{};
    for (const std::uint8_t thread : order) {
        while (tape.steps[next[thread]].thread != thread)
            ++next[thread];
        sequential.steps.push_back(tape.steps[next[thread]++]);
        sequential.steps.back().thread = 0;
    }
    return sequential;
}

} // namespace

std::optional<Execution> findSequentialFailure(TestRunner& runner, std::uint32_t test, const Tape& tape,
                                               unsigned orders)
{
    constexpr Seconds timeLimit{2};
    const auto began = std::chrono::steady_clock::now();
    std::vector<std::uint8_t> order;
    order.reserve(tape.steps.size());
    for (const TapeStep& step : tape.steps)
        order.push_back(step.thread);
    const auto prefix = static_cast<std::size_t>(std::ranges::count(order, 0));
    std::set<std::vector<std::uint8_t>> tried;
    Random random;
    for (unsigned attempt = 0; attempt < orders && std::chrono::steady_clock::now() - began < timeLimit; ++attempt) {
        if (tried.insert(order).second)
            if (Execution execution = runner.replay({.test = test, .tape = inOrder(tape, order)});
                execution.violation && !execution.tape.concurrent())
                return execution;
        for (std::size_t i = prefix + 1; i < order.size(); ++i)
            std::swap(order[i], order[prefix + random.upTo(i - prefix)]);
    }
    return std::nullopt;
}

std::optional<Execution> findRaceBeside(TestRunner& runner, std::uint32_t test, Tape tape)
{
    constexpr unsigned orders = 32;
    while (const std::optional<Execution> sequential = findSequentialFailure(runner, test, tape, orders)) {
        if (sequential->tape.steps.empty() || isHang(*sequential->violation))
            return std::nullopt;
        const StepId failed = sequential->tape.steps.back().id;
        std::erase_if(tape.steps, [failed](const TapeStep& step) { return step.id == failed; });
        const auto firstInBranch =
            std::ranges::find_if(tape.steps, [](const TapeStep& step) { return step.thread != 0; });
        if (firstInBranch == tape.steps.end() || firstInBranch->thread == tape.steps.back().thread)
            return std::nullopt;
    }
    constexpr unsigned schedules = 400;
    tape.scheduled &= !runner.tests().at(test).scheduledModules.empty();
    tape.schedule.clear();
    Execution execution = runner.replay({.test = test, .tape = tape, .otherSchedules = schedules});
    return execution.violation && execution.tape.concurrent() ? std::optional(std::move(execution)) : std::nullopt;
}

} // namespace whittle::engine
