#include "core/tape.hpp"

#include <algorithm>
#include <tuple>

namespace whittle::engine {

namespace {

auto sizeOf(const Tape& tape)
{
    const auto inBranches = std::ranges::count_if(tape.steps, [](const TapeStep& step) { return step.thread != 0; });
    const auto faults = std::ranges::count_if(tape.steps, [](const TapeStep& step) { return bool(step.fault); });
    return std::tuple(tape.steps.size(), inBranches, tape.schedule.size(), faults);
}

std::size_t choiceCount(const Tape& tape)
{
    std::size_t count = tape.start.size();
    for (const TapeStep& step : tape.steps)
        count += step.choices.size();
    return count;
}

} // namespace

bool simpler(const Tape& left, const Tape& right)
{
    if (const auto order = sizeOf(left) <=> sizeOf(right); order != 0)
        return order < 0;
    for (std::size_t i = 0; i < left.steps.size(); ++i) {
        const TapeStep& one = left.steps[i];
        const TapeStep& other = right.steps[i];
        if (const auto order = std::tie(one.command, one.thread) <=> std::tie(other.command, other.thread); order != 0)
            return order < 0;
    }
    if (const auto order = choiceCount(left) <=> choiceCount(right); order != 0)
        return order < 0;
    for (std::size_t number = 0; number <= left.steps.size(); ++number) {
        const Choices& one = left.choicesOf(number);
        const Choices& other = right.choicesOf(number);
        if (one.size() != other.size())
            return one.size() < other.size();
        for (std::size_t i = 0; i < one.size(); ++i)
            if (one[i] != other[i] && complexityOf(one[i]) != complexityOf(other[i]))
                return complexityOf(one[i]) < complexityOf(other[i]);
    }
    const auto lateness = [](const TapeStep& step) {
        return std::tuple(!step.fault, step.fault.persistent, step.fault.call, step.fault.kind);
    };
    return std::ranges::lexicographical_compare(left.steps, right.steps, {}, lateness, lateness);
}

} // namespace whittle::engine
