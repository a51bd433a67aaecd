#include "shrink/passes/lower_real.hpp"

#include "core/decimal.hpp"

#include <cmath>
#include <limits>

namespace whittle::engine {

namespace {

class RealLowering {
public:
    RealLowering(Reduction& reduction, ChoicePosition position)
        : reduction_(reduction), position_(position), choice_(choiceAt(reduction.best(), position))
    {
    }

    void run()
    {
        const double simplest = simplestReal(choice_);
        if (complexityOf(choice_) == 0 || tryValue(simplest))
            return;
        if (!std::isfinite(value()) && !tryValue(simplest + 1) && !trySize(std::numeric_limits<double>::max()))
            tryValue(std::numeric_limits<double>::infinity());
        tryValue(std::abs(value()));
        if (!std::isfinite(value()) || trySize(1))
            return;
        dropDigits();
        if (size() >= 1)
            lowerMagnitude();
        else
            dropDecimals();
        trySize(smallWholeLimit - 1);
        lowerDigits();
    }

private:
    double value() const { return realOf(choice_); }
    double size() const { return std::abs(value()); }

    bool tryValue(double wanted)
    {
        Choice changed = choice_;
        setReal(changed, wanted);
        if (!isThere() || complexityOf(changed) >= complexityOf(choice_))
            return false;
        // A value of the same magnitude elsewhere may have to stay equal or opposite.
        Tape all = reduction_.best();
        std::size_t copies = 0;
        forEachChoice(reduction_, [&](ChoicePosition other) {
            Choice& choice = choiceAt(all, other);
            if (choice.kind != Choice::Kind::Real || (choice.value != choice_.value && realOf(choice) != -value()))
                return;
            setReal(choice, choice.value == choice_.value ? wanted : -wanted);
            ++copies;
        });
        const bool gained = (copies > 1 && reduction_.attempt(std::move(all))) ||
                            reduction_.attempt(withNode(reduction_.best(), position_, {&changed, 1}));
        if (gained && isThere())
            choice_ = choiceAt(reduction_.best(), position_);
        return gained;
    }

    bool isThere() const
    {
        return hasChoiceAt(reduction_.best(), position_) &&
               choiceAt(reduction_.best(), position_).kind == Choice::Kind::Real;
    }
    bool trySize(double wanted) { return std::isfinite(wanted) && tryValue(std::copysign(wanted, value())); }

    /// Rounds down or up to a whole number, or else to the fewest significant digits that still fail.
    void dropDigits()
    {
        if (size() < smallWholeLimit && (trySize(std::floor(size())) || trySize(std::ceil(size()))))
            return;
        const Decimal decimal = decimalOf(choice_);
        for (int count = 1; count < digitCount(decimal); ++count) {
            const Decimal down = truncated(decimal, count);
            if (trySize(realOf(down)) || trySize(realOf(Decimal{down.digits + 1, down.exponent})))
                return;
        }
    }

    /// Moves a number toward 1 by powers of ten.
    void lowerMagnitude()
    {
        const Decimal decimal = decimalOf(choice_);
        const int count = digitCount(decimal);
        std::uint64_t nines = 0;
        for (int digit = 0; digit < count; ++digit)
            nines = 10 * nines + 9;

        const int decade = decimal.exponent + count - 1;
        minimise(decade, [&](Wide lower) {
            return trySize(realOf(Decimal{decimal.digits, static_cast<int>(lower) - count + 1}));
        });
        // The decade below may still have larger digits that fail.
        const Decimal lowered = decimalOf(choice_);
        if (digitCount(lowered) == count)
            trySize(realOf(Decimal{nines, lowered.exponent - 1}));
    }

    /// Moves a fraction toward 1 by powers of ten, so that it has fewer zeros after the point.
    void dropDecimals()
    {
        for (const bool keepsDigits : {false, true}) {
            const Decimal decimal = decimalOf(choice_);
            minimise(1 - decimal.exponent, [&](Wide decimals) {
                return trySize(realOf(Decimal{keepsDigits ? decimal.digits : 1, -static_cast<int>(decimals)}));
            });
        }
    }

    /// Lowers the number in units of its last digit, or in ones if it is a small whole number.
    void lowerDigits()
    {
        Decimal decimal = decimalOf(choice_);
        if (size() < smallWholeLimit && decimal.exponent > 0)
            decimal = {static_cast<std::uint64_t>(size()), 0};
        minimise(decimal.digits, [&](Wide fewer) {
            return trySize(realOf(Decimal{static_cast<std::uint64_t>(fewer), decimal.exponent}));
        });
    }

    Reduction& reduction_;
    ChoicePosition position_;
    /// The real as it is in the best tape.
    Choice choice_;
};

} // namespace

void lowerReal(Reduction& reduction, ChoicePosition position)
{
    RealLowering(reduction, position).run();
}

} // namespace whittle::engine
