#include "shrink/edits.hpp"
#include "shrink/passes.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// The steps that an amount from step `number` may go to: the start, and the nearest with the same command.
std::vector<std::size_t> takersFor(const Tape& tape, std::size_t number)
{
    constexpr std::size_t mostEachWay = 3;
    std::vector<std::size_t> takers;
    for (std::size_t other = number + 1; other <= tape.steps.size() && takers.size() < mostEachWay; ++other)
        if (tape.steps[other - 1].command == tape.steps[number - 1].command)
            takers.push_back(other);
    const std::size_t later = takers.size();
    for (std::size_t other = number - 1; other > 0 && takers.size() < later + mostEachWay; --other)
        if (tape.steps[other - 1].command == tape.steps[number - 1].command)
            takers.push_back(other);
    return takers;
}

/// Deletes the step, after pouring the amount at `from` into the takers, each as far as its range allows.
bool pour(Descent& descent, Spot from, std::span<const std::size_t> takers)
{
    Tape candidate = descent.best();
    Wide amount = numberOf(choiceAt(candidate, from));
    for (const std::size_t taker : takers) {
        const Spot to{taker, from.index};
        if (!hasSpot(candidate, to) || choiceAt(candidate, to).kind != Choice::Kind::Integer)
            continue;
        const Wide before = numberOf(choiceAt(candidate, to));
        setNumber(choiceAt(candidate, to), before + amount);
        amount -= numberOf(choiceAt(candidate, to)) - before;
    }
    return descent.attempt(without(candidate, from.number - 1));
}

bool joinLists(Descent& descent, Spot from, std::size_t taker)
{
    Tape candidate = descent.best();
    const Spot to{taker, from.index};
    if (!hasSpot(candidate, to) || !choiceAt(candidate, to).isList())
        return false;
    const Choices& giving = candidate.choicesOf(from.number);
    Choices& taking = candidate.choicesOf(taker);
    const auto offset = [](std::size_t index) { return static_cast<std::ptrdiff_t>(index); };
    const std::size_t place = taker > from.number ? to.index + 1 : nodeEnd(taking, to.index) - 1;
    taking.insert(taking.begin() + offset(place), giving.begin() + offset(from.index + 1),
                  giving.begin() + offset(nodeEnd(giving, from.index) - 1));
    return descent.attempt(without(candidate, from.number - 1));
}

bool emptyIntoLikeStep(Descent& descent, std::size_t number)
{
    const std::vector<std::size_t> takers = takersFor(descent.best(), number);
    const Choices choices = descent.best().choicesOf(number);
    for (std::size_t index = 0; index < choices.size() && !takers.empty(); index = nodeEnd(choices, index)) {
        const Spot from{number, index};
        const bool isAmount = choices[index].kind == Choice::Kind::Integer && numberOf(choices[index]) != 0;
        if (isAmount && (pour(descent, from, takers) || pour(descent, from, std::span(takers).last(1))))
            return true;
        if (choices[index].isList() && joinLists(descent, from, takers.front()))
            return true;
    }
    return false;
}

/// A step with no argument still has an amount, most likely 1.
bool emptyIntoStart(Descent& descent, std::size_t number)
{
    constexpr std::size_t mostGivens = 8;
    const Tape& best = descent.best();
    std::vector<Wide> amounts{1, -1};
    for (const Choice& choice : best.choicesOf(number))
        if (choice.kind == Choice::Kind::Integer && amounts.size() < mostGivens)
            amounts.insert(amounts.end(), {numberOf(choice), -numberOf(choice)});
    for (std::size_t index = 0; index < std::min(best.start.size(), mostGivens); ++index) {
        const Choice given = best.start[index];
        if (given.kind != Choice::Kind::Integer)
            continue;
        std::vector<Wide> numbers{highest(given), lowest(given)};
        for (const Wide amount : amounts)
            numbers.push_back(numberOf(given) + amount);
        for (const Wide moved : numbers) {
            Tape candidate = without(best, number - 1);
            setNumber(candidate.start[index], moved);
            if (descent.attempt(std::move(candidate)))
                return true;
        }
    }
    return false;
}

/// Where a sum matters, the simplest way to share it has the least in front.
void passAmountsOn(Descent& descent)
{
    for (const Spots& spots : byRange(descent.best())) {
        for (std::size_t i = 0; i + 1 < spots.size(); ++i) {
            Tape candidate = descent.best();
            if (!hasSpot(candidate, spots[i]) || !hasSpot(candidate, spots[i + 1]))
                break;
            Choice& from = choiceAt(candidate, spots[i]);
            Choice& to = choiceAt(candidate, spots[i + 1]);
            if (from.kind != Choice::Kind::Integer || to.kind != from.kind)
                continue;
            const Wide before = numberOf(to);
            setNumber(to, before + numberOf(from) - originOf(from));
            setNumber(from, numberOf(from) - (numberOf(to) - before));
            descent.attempt(std::move(candidate));
        }
    }
}

} // namespace

void moveAmounts(Descent& descent)
{
    for (std::size_t number = 1; number <= descent.length();)
        if (!emptyIntoLikeStep(descent, number) && !emptyIntoStart(descent, number))
            ++number;
    passAmountsOn(descent);
}

} // namespace whittle::engine
