#include "search/guided/number_answers.hpp"

#include "search/guided/tape_mutations.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace whittle::engine {
namespace {

unsigned unusedBits(const Observation& comparison)
{
    return 64 - 8 * std::clamp<unsigned>(comparison.width, 1, 8);
}

std::uint64_t asUnsigned(std::uint64_t bits, const Observation& comparison)
{
    return bits << unusedBits(comparison) >> unusedBits(comparison);
}

std::int64_t asSigned(std::uint64_t bits, const Observation& comparison)
{
    return static_cast<std::int64_t>(bits << unusedBits(comparison)) >> unusedBits(comparison);
}

/// The hooks do not say whether an operand is signed, so the choice's range decides.
std::optional<Wide> wantedWithin(const Choice& choice, const Mismatch& mismatch)
{
    for (const Wide number :
         {Wide{asSigned(mismatch.wanted, mismatch.seen)}, Wide{asUnsigned(mismatch.wanted, mismatch.seen)}})
        if (number >= lowest(choice) && number <= highest(choice))
            return number;
    return std::nullopt;
}

} // namespace

long double Mismatch::gap() const
{
    if (seen.kind == Observation::Kind::Reals)
        return static_cast<long double>(std::bit_cast<double>(wanted)) - std::bit_cast<double>(actual);
    return static_cast<long double>(asSigned(wanted - actual, seen));
}

std::vector<Mismatch> readingsOf(const Observation& comparison)
{
    std::vector<Mismatch> readings{{.seen = comparison, .actual = comparison.right, .wanted = comparison.left}};
    if (comparison.leftIsConstant == 0)
        readings.push_back({.seen = comparison, .actual = comparison.left, .wanted = comparison.right});
    return readings;
}

ChoicePositions numbersBefore(const Tape& tape, const Observation& comparison)
{
    constexpr std::size_t mostNumbers = 256;
    const Choice::Kind kind = comparison.kind == Observation::Kind::Reals ? Choice::Kind::Real : Choice::Kind::Integer;
    ChoicePositions positions;
    for (std::size_t number = std::min<std::size_t>(comparison.step, tape.steps.size()) + 1; number-- > 0;) {
        const Choices& choices = tape.choicesOf(number);
        for (std::size_t index = choices.size(); index-- > 0 && positions.size() < mostNumbers;)
            if (choices[index].kind == kind && choices[index].low != choices[index].high)
                positions.push_back({.number = number, .index = index});
    }
    return positions;
}

bool canTakeWanted(const Choice& choice, const Mismatch& mismatch)
{
    if (choice.kind == Choice::Kind::Real)
        return choice.value == mismatch.actual;
    return asUnsigned(choice.value ^ mismatch.actual, mismatch.seen) == 0 && wantedWithin(choice, mismatch);
}

void takeWanted(Choice& choice, const Mismatch& mismatch)
{
    if (choice.kind == Choice::Kind::Real)
        setReal(choice, std::bit_cast<double>(mismatch.wanted));
    else
        setNumber(choice, *wantedWithin(choice, mismatch));
}

long double amountOf(const Choice& choice)
{
    return choice.kind == Choice::Kind::Real ? realOf(choice) : static_cast<long double>(numberOf(choice));
}

long double moveBy(Choice& choice, long double amount)
{
    if (choice.kind == Choice::Kind::Real) {
        setReal(choice, static_cast<double>(amountOf(choice) + amount));
        return 0;
    }
    constexpr long double farthest = 0x1p65L;
    const Wide wanted = numberOf(choice) +
                        static_cast<Wide>(std::isnan(amount) ? 0 : std::round(std::clamp(amount, -farthest, farthest)));
    const Wide size = highest(choice) - lowest(choice) + 1;
    // A range of a whole type wraps, as the arithmetic of that type does.
    const bool wraps = size == Wide{1} << 32U || size == Wide{1} << 64U;
    setNumber(choice, wraps ? lowest(choice) + ((wanted - lowest(choice)) & (size - 1)) : wanted);
    return wraps ? 0 : static_cast<long double>(wanted - numberOf(choice));
}

void spreadAmount(Tape& tape, ChoicePosition position, std::size_t lastStep, long double amount)
{
    constexpr long double mostCopies = 32;
    long double rest = moveBy(choiceAt(tape, position), amount);
    if (rest == 0 || position.number == 0)
        return;

    const TapeStep moved = tape.steps[position.number - 1];
    for (std::size_t i = std::min(lastStep, tape.steps.size()); i-- > 0 && rest != 0;) {
        TapeStep& step = tape.steps[i];
        if (step.command == moved.command && position.index < step.choices.size() &&
            sameRange(step.choices[position.index], moved.choices[position.index]))
            rest = moveBy(step.choices[position.index], rest);
    }

    const long double each = amountOf(moved.choices[position.index]);
    if (rest * each <= 0 || rest / each > mostCopies)
        return;
    std::vector<TapeStep> copies(static_cast<std::size_t>(std::ceil(rest / each)), moved);
    moveBy(copies.back().choices[position.index], rest - each * static_cast<long double>(copies.size()));
    insertCopies(tape, position.number, std::move(copies));
}

bool answerByLength(Tape& tape, const Mismatch& mismatch)
{
    constexpr std::uint64_t longest = 5000;
    Choices& choices = tape.choicesOf(std::min<std::size_t>(mismatch.seen.step, tape.steps.size()));
    if (mismatch.seen.kind != Observation::Kind::Integers || mismatch.wanted > longest)
        return false;
    for (std::size_t at = 0; at < choices.size(); ++at) {
        if (!choices[at].isList() || mismatch.wanted < choices[at].low || mismatch.wanted > choices[at].high)
            continue;
        const std::vector<std::span<const Choice>> nodes = nodesFrom(choices, at + 1);
        if (nodes.size() != mismatch.actual || (!nodes.empty() && nodes.front().size() * mismatch.wanted > 4 * longest))
            continue;

        // A choice of the wrong kind is read as the simplest value.
        const Choice filler{.kind = Choice::Kind::Character};
        Choices resized;
        for (std::size_t i = 0; i < mismatch.wanted; ++i) {
            const std::span<const Choice> node = nodes.empty() ? std::span(&filler, 1) : nodes[i % nodes.size()];
            resized.insert(resized.end(), node.begin(), node.end());
        }
        const auto first = choices.begin() + static_cast<std::ptrdiff_t>(at) + 1;
        const auto close = choices.begin() + static_cast<std::ptrdiff_t>(nodeEnd(choices, at)) - 1;
        choices.insert(choices.erase(first, close), resized.begin(), resized.end());
        return true;
    }
    return false;
}

std::optional<std::size_t> sameComparison(std::span<const Observation> earlier, std::size_t index,
                                          std::span<const Observation> again, std::uint32_t step)
{
    const Observation& wanted = earlier[index];
    std::size_t before = 0;
    for (std::size_t i = index; i > 0 && earlier[i - 1].step == wanted.step; --i)
        before += earlier[i - 1].site == wanted.site ? 1 : 0;
    for (auto other = std::ranges::lower_bound(again, step, {}, &Observation::step);
         other != again.end() && other->step == step; ++other)
        if (other->site == wanted.site && before-- == 0)
            return other - again.begin();
    return std::nullopt;
}

} // namespace whittle::engine
