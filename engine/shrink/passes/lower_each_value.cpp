#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

#include <bit>
#include <cmath>
#include <limits>

namespace whittle::engine {
namespace {

void lowerReal(Reduction& reduction, ChoicePosition position)
{
    const Choice start = choiceAt(reduction.best(), position);
    const auto isThere = [&] {
        return hasChoiceAt(reduction.best(), position) &&
               choiceAt(reduction.best(), position).kind == Choice::Kind::Real;
    };
    const auto current = [&] { return isThere() ? realOf(choiceAt(reduction.best(), position)) : 0; };
    // An equal value elsewhere may have to stay equal.
    const auto tryValue = [&](double value) {
        if (!isThere())
            return false;
        Tape alone = reduction.best();
        Tape all = reduction.best();
        setReal(choiceAt(alone, position), value);
        forEachChoice(reduction, [&](ChoicePosition other) {
            if (choiceAt(all, other) == choiceAt(reduction.best(), position))
                setReal(choiceAt(all, other), value);
        });
        return reduction.attempt(std::move(all)) || reduction.attempt(std::move(alone));
    };
    const double simplest = simplestReal(start);
    if (tryValue(simplest))
        return;
    if (!std::isfinite(current()) && !tryValue(simplest + 1) &&
        !tryValue(std::copysign(std::numeric_limits<double>::max(), current())))
        tryValue(std::numeric_limits<double>::infinity());
    tryValue(std::abs(current()));
    if (!std::isfinite(current()))
        return;

    // From here up, every double is a whole number, so the search works on the bit patterns.
    constexpr double exactWholes = 0x1p52;
    const double sign = std::signbit(current()) ? -1 : 1;
    if (std::abs(current()) >= exactWholes) {
        const auto first = Wide{std::bit_cast<std::uint64_t>(exactWholes)};
        minimise(Wide{std::bit_cast<std::uint64_t>(std::abs(current()))} - first, [&](Wide above) {
            return tryValue(sign * std::bit_cast<double>(static_cast<std::uint64_t>(first + above)));
        });
    }
    constexpr int mostDecimals = 10;
    double scale = 1;
    for (int decimals = 0; decimals < mostDecimals && std::abs(current()) * scale <= exactWholes; ++decimals) {
        const double units = std::abs(current()) * scale;
        if (roundedTo(current(), decimals) == current() || tryValue(sign * std::floor(units) / scale) ||
            tryValue(sign * std::ceil(units) / scale)) {
            minimise(static_cast<Wide>(std::round(std::abs(current()) * scale)),
                     [&](Wide fewer) { return tryValue(sign * static_cast<double>(fewer) / scale); });
            return;
        }
        scale *= 10;
    }
}

} // namespace

void lowerEachValue(Reduction& reduction)
{
    forEachChoice(reduction, [&](ChoicePosition position) {
        const Choice& choice = choiceAt(reduction.best(), position);
        if (choice.kind == Choice::Kind::Real)
            lowerReal(reduction, position);
        else if (isPlain(choice) || choice.kind == Choice::Kind::Pick)
            lowerTogether(reduction, {position});
    });
}

} // namespace whittle::engine
