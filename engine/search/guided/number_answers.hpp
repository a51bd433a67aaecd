#pragma once

#include "core/random.hpp"
#include "core/tape.hpp"

/// To answer a comparison that came out unequal is to change the case so that it may come out equal.
/// These functions serve comparisons of numbers, for the guided search and for the shrinker. Every value that they
/// set stays inside its range.
namespace whittle::engine {

/// One reading of a comparison: the operand `actual` comes from the case, and should have been `wanted`.
struct Mismatch {
    Observation seen;
    std::uint64_t actual = 0;
    std::uint64_t wanted = 0;

    /// Returns `wanted` minus `actual`, the shorter way round if integers wrap.
    long double gap() const;
};

/// Returns the readings of a comparison of numbers: one if an operand is a constant, and otherwise two.
std::vector<Mismatch> readingsOf(const Observation& comparison);

/// Returns the integers or reals, as fits the comparison, of its step and of some before it. The latest come first.
ChoicePositions numbersBefore(const Tape& tape, const Observation& comparison);

/// Returns whether the choice is the operand itself, and its range allows the wanted value.
bool canTakeWanted(const Choice& choice, const Mismatch& mismatch);
/// Gives such a choice the wanted value.
void takeWanted(Choice& choice, const Mismatch& mismatch);

long double amountOf(const Choice& choice);
/// Adds to an integer or a real. Returns the part for which its range had no room.
long double moveBy(Choice& choice, long double amount);

/// Adds `amount` to the number at `position`. What does not fit goes to like numbers of the steps up to `lastStep`, and
/// then to copies of its step, as a sum needs.
void spreadAmount(Tape& tape, ChoicePosition position, std::size_t lastStep, long double amount);

/// If a list or a text of the comparison's step has `actual` elements, gives it `wanted`. Returns whether one did.
bool answerByLength(Tape& tape, const Mismatch& mismatch);

/// Returns the position of the observation in `again` that is the same event as `earlier[index]`: at the same site, in
/// step `step`, and after as many others there.
std::optional<std::size_t> sameComparison(std::span<const Observation> earlier, std::size_t index,
                                          std::span<const Observation> again, std::uint32_t step);

} // namespace whittle::engine
