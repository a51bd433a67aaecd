#include "core/decimal.hpp"
#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <cmath>

namespace whittle::engine {

namespace {

/// Applies `change` to the reals at `positions`, and rounds the results to the fewest digits that still fail.
bool changeAndRound(Reduction& reduction, const ChoicePositions& positions, const std::function<double(double)>& change)
{
    for (const int digits : {1, 2, 3, 4, 6, 9, 12, 15, mostSignificantDigits}) {
        Tape candidate = reduction.best();
        for (const ChoicePosition position : positions) {
            Choice& choice = choiceAt(candidate, position);
            setReal(choice, roundedToDigits(change(realOf(choice)), digits));
        }
        if (reduction.attempt(std::move(candidate)))
            return true;
    }
    return false;
}

/// Rounds the reals as they are, or after scaling or shifting them all so that the first becomes plain.
bool roundTogether(Reduction& reduction, const ChoicePositions& positions)
{
    const Choice first = choiceAt(reduction.best(), positions.front());
    const double value = realOf(first);
    if (changeAndRound(reduction, positions, [](double each) { return each; }))
        return true;
    if (value == 0)
        return false;
    // Scaling by a power of two keeps every rounding error as it is.
    return changeAndRound(reduction, positions, [&](double each) { return each / value; }) ||
           changeAndRound(reduction, positions, [&](double each) { return each / std::abs(value); }) ||
           changeAndRound(reduction, positions, [&](double each) { return std::ldexp(each, -std::ilogb(value)); }) ||
           changeAndRound(reduction, positions, [&](double each) { return each - value + simplestReal(first); });
}

bool swapReals(Reduction& reduction, ChoicePosition one, ChoicePosition other)
{
    Tape candidate = reduction.best();
    setReal(choiceAt(candidate, one), realOf(choiceAt(reduction.best(), other)));
    setReal(choiceAt(candidate, other), realOf(choiceAt(reduction.best(), one)));
    return reduction.attempt(std::move(candidate));
}

/// A rounding error may need a value that swallows the others, or one that binary digits cannot hold.
/// No gradual change leads there, so this tries the powers of ten in turn.
bool tryPowersOfTen(Reduction& reduction, ChoicePosition position)
{
    constexpr int farthest = 18;
    for (int exponent = farthest; exponent >= -farthest; --exponent) {
        Tape candidate = reduction.best();
        setReal(choiceAt(candidate, position), realOf(Decimal{1, exponent}));
        if (reduction.attempt(std::move(candidate)))
            return true;
    }
    return false;
}

} // namespace

void roundReals(Reduction& reduction)
{
    constexpr std::size_t mostPaired = 6;
    ChoicePositions reals;
    forEachChoice(reduction, [&](ChoicePosition position) {
        const Choice& choice = choiceAt(reduction.best(), position);
        if (choice.kind == Choice::Kind::Real && std::isfinite(realOf(choice)) && complexityOf(choice) > 0)
            reals.push_back(position);
    });
    // Any gain may move the positions, so the pass ends with its first one.
    if (reals.size() < 2 || roundTogether(reduction, reals))
        return;
    reals.resize(std::min(reals.size(), mostPaired));
    for (std::size_t i = 0; i < reals.size(); ++i) {
        for (std::size_t later = i + 1; later < reals.size(); ++later)
            if (swapReals(reduction, reals[i], reals[later]) || roundTogether(reduction, {reals[i], reals[later]}))
                return;
        if (tryPowersOfTen(reduction, reals[i]))
            return;
    }
}

} // namespace whittle::engine
