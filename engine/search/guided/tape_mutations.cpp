#include "search/guided/tape_mutations.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace whittle::engine {
namespace {

void nudge(Choice& choice, Random& random)
{
    const int sign = random.oneIn(2) ? 1 : -1;
    if (choice.kind == Choice::Kind::Real) {
        const double size = random.oneIn(2)
                                ? std::abs(realOf(choice))
                                : std::bit_cast<double>(choice.high) / 2 - std::bit_cast<double>(choice.low) / 2;
        setReal(choice, realOf(choice) + sign * std::ldexp(size * random.unit(), -static_cast<int>(random.below(24))));
        return;
    }
    const auto span = static_cast<std::uint64_t>(highest(choice) - lowest(choice));
    const std::uint64_t reach = std::uint64_t{1} << random.below(static_cast<std::uint64_t>(std::bit_width(span | 1U)));
    if (random.oneIn(4))
        setNumber(choice, lowest(choice) + Wide{random.upTo(span)});
    else
        setNumber(choice, numberOf(choice) + sign * (Wide{random.below(reach)} + 1));
}

} // namespace

std::uint32_t lastIdOf(const Tape& tape)
{
    std::uint32_t last = 0;
    for (const TapeStep& step : tape.steps)
        last = std::max(last, static_cast<std::uint32_t>(step.id));
    return last;
}

void insertCopies(Tape& tape, std::size_t at, std::vector<TapeStep> steps)
{
    const std::uint32_t firstId = lastIdOf(tape) + 1;
    for (TapeStep& step : steps) {
        for (Choice& choice : step.choices) {
            if (!choice.isReference())
                continue;
            const auto maker = std::ranges::find(steps, static_cast<StepId>(choice.low), &TapeStep::id);
            if (maker != steps.end())
                choice.low = firstId + static_cast<std::uint64_t>(maker - steps.begin());
        }
    }
    for (std::uint32_t id = firstId; TapeStep & step : steps)
        step.id = StepId{id++};
    tape.steps.insert(tape.steps.begin() + static_cast<std::ptrdiff_t>(at), std::make_move_iterator(steps.begin()),
                      std::make_move_iterator(steps.end()));
}

void nudgeValue(Tape& tape, Random& random)
{
    for (int tries = 0; tries < 8; ++tries) {
        Choices& choices = tape.choicesOf(random.upTo(tape.steps.size()));
        if (choices.empty())
            continue;
        // An option is left alone, because another of its alternatives may have no weight.
        if (Choice& choice = choices[random.below(choices.size())];
            !choice.opens() && choice.kind != Choice::Kind::Close)
            return nudge(choice, random);
    }
}

std::size_t mutateSteps(Tape& tape, Random& random)
{
    std::vector<TapeStep>& steps = tape.steps;
    if (steps.empty()) {
        nudgeValue(tape, random);
        return 0;
    }
    const std::size_t at = random.below(steps.size());
    const auto first = steps.begin() + static_cast<std::ptrdiff_t>(at);
    const auto last =
        first + 1 + static_cast<std::ptrdiff_t>(random.below(std::min<std::size_t>(steps.size() - at, 4)));
    const TapeStep fresh{.command = freshCommand, .choices = {}};
    switch (random.below(6)) {
    case 0:
        steps.erase(first, last);
        break;
    case 1: {
        const std::vector<TapeStep> repeated(first, last);
        for (std::uint64_t times = std::uint64_t{1} << random.below(4); times > 0; --times)
            insertCopies(tape, at + repeated.size(), repeated);
        break;
    }
    case 2:
        *first = fresh;
        break;
    case 3:
        steps.insert(first, 1 + random.below(3), fresh);
        break;
    default:
        nudgeValue(tape, random);
    }
    return at;
}

} // namespace whittle::engine
