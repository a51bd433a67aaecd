#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// Returns the nearest steps with the same command as step `number`, which may receive its amount. Later ones first.
std::vector<std::size_t> receiversFor(const Tape& tape, std::size_t number)
{
    constexpr std::size_t mostEachWay = 3;
    std::vector<std::size_t> receivers;
    for (std::size_t other = number + 1; other <= tape.steps.size() && receivers.size() < mostEachWay; ++other)
        if (tape.steps[other - 1].command == tape.steps[number - 1].command)
            receivers.push_back(other);
    const std::size_t later = receivers.size();
    for (std::size_t other = number - 1; other > 0 && receivers.size() < later + mostEachWay; --other)
        if (tape.steps[other - 1].command == tape.steps[number - 1].command)
            receivers.push_back(other);
    return receivers;
}

/// Adds the amount at `from` to the receivers, each as far as its range allows, and deletes the step that had it.
bool distributeAmount(Reduction& reduction, ChoicePosition from, std::span<const std::size_t> receivers)
{
    Tape candidate = reduction.best();
    Wide amount = numberOf(choiceAt(candidate, from));
    for (const std::size_t receiver : receivers) {
        const ChoicePosition to{receiver, from.index};
        if (!hasChoiceAt(candidate, to) || choiceAt(candidate, to).kind != Choice::Kind::Integer)
            continue;
        const Wide before = numberOf(choiceAt(candidate, to));
        setNumber(choiceAt(candidate, to), before + amount);
        amount -= numberOf(choiceAt(candidate, to)) - before;
    }
    return reduction.attempt(without(candidate, from.number - 1));
}

bool joinLists(Reduction& reduction, ChoicePosition from, std::size_t receiver)
{
    Tape candidate = reduction.best();
    const ChoicePosition to{receiver, from.index};
    if (!hasChoiceAt(candidate, to) || !choiceAt(candidate, to).isList())
        return false;
    const Choices& giving = candidate.choicesOf(from.number);
    Choices& taking = candidate.choicesOf(receiver);
    const auto offset = [](std::size_t index) { return static_cast<std::ptrdiff_t>(index); };
    const std::size_t place = receiver > from.number ? to.index + 1 : nodeEnd(taking, to.index) - 1;
    taking.insert(taking.begin() + offset(place), giving.begin() + offset(from.index + 1),
                  giving.begin() + offset(nodeEnd(giving, from.index) - 1));
    return reduction.attempt(without(candidate, from.number - 1));
}

bool mergeIntoSameCommand(Reduction& reduction, std::size_t number)
{
    const std::vector<std::size_t> receivers = receiversFor(reduction.best(), number);
    const Choices choices = reduction.best().choicesOf(number);
    for (std::size_t index = 0; index < choices.size() && !receivers.empty(); index = nodeEnd(choices, index)) {
        const ChoicePosition from{number, index};
        const bool isAmount = choices[index].kind == Choice::Kind::Integer && numberOf(choices[index]) != 0;
        if (isAmount && (distributeAmount(reduction, from, receivers) ||
                         distributeAmount(reduction, from, std::span(receivers).last(1))))
            return true;
        if (choices[index].isList() && joinLists(reduction, from, receivers.front()))
            return true;
    }
    return false;
}

/// Deletes a step, and adds its amount to a number of the start.
/// A step with no argument still has an amount, which is most likely 1.
bool mergeIntoStart(Reduction& reduction, std::size_t number)
{
    constexpr std::size_t mostGivens = 8;
    const Tape& best = reduction.best();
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
            if (reduction.attempt(std::move(candidate)))
                return true;
        }
    }
    return false;
}

/// Moves amounts to later steps. If only their sum matters, the simplest case has the smallest amounts first.
void moveAmountsLater(Reduction& reduction)
{
    for (const ChoicePositions& positions : byRange(reduction.best())) {
        for (std::size_t i = 0; i + 1 < positions.size(); ++i) {
            if (!canFall(reduction.best(), positions[i]) ||
                choiceAt(reduction.best(), positions[i]).kind != Choice::Kind::Integer)
                continue;
            Tape candidate = reduction.best();
            if (!hasChoiceAt(candidate, positions[i]) || !hasChoiceAt(candidate, positions[i + 1]))
                break;
            Choice& from = choiceAt(candidate, positions[i]);
            Choice& to = choiceAt(candidate, positions[i + 1]);
            if (from.kind != Choice::Kind::Integer || to.kind != from.kind)
                continue;
            const Wide before = numberOf(to);
            setNumber(to, before + numberOf(from) - originOf(from));
            setNumber(from, numberOf(from) - (numberOf(to) - before));
            reduction.attempt(std::move(candidate));
        }
    }
}

} // namespace

void moveAmounts(Reduction& reduction)
{
    for (std::size_t number = 1; number <= reduction.length();)
        if (!mergeIntoSameCommand(reduction, number) && !mergeIntoStart(reduction, number))
            ++number;
    moveAmountsLater(reduction);
}

} // namespace whittle::engine
