#pragma once

#include "shrink/reduction.hpp"

/// Helpers that the passes share, to find choices in a tape and to build edited copies of it.
namespace whittle::engine {

/// A long case has many candidates, and each is expensive, so the passes try fewer for each step.
inline bool isLong(const Reduction& reduction)
{
    constexpr std::size_t longestShort = 100;
    return reduction.length() > longestShort;
}

/// Returns whether the tape, which may have changed, still has a choice at `position`.
bool hasChoiceAt(const Tape& tape, ChoicePosition position);
/// Calls `visit` for each choice of the best tape, in order. `visit` may change the best tape.
void forEachChoice(const Reduction& reduction, const std::function<void(ChoicePosition)>& visit);

/// Returns whether the choice is an integer or a character, which means the same in any state.
inline bool isPlain(const Choice& choice)
{
    return choice.kind == Choice::Kind::Integer || choice.kind == Choice::Kind::Character;
}
/// Returns how far the number is from the simplest one in its range.
inline Wide distanceOf(const Choice& choice)
{
    const Wide offset = numberOf(choice) - originOf(choice);
    return offset < 0 ? -offset : offset;
}
/// Returns whether the tape has a plain choice at `position` that is not yet the simplest in its range.
inline bool canFall(const Tape& tape, ChoicePosition position)
{
    return hasChoiceAt(tape, position) && isPlain(choiceAt(tape, position)) && distanceOf(choiceAt(tape, position)) > 0;
}
/// Groups the plain choices by their range. Each group is in the order of the tape.
std::vector<ChoicePositions> byRange(const Tape& tape);

/// Returns the tape without `count` steps, starting at index `first`, which counts from 0.
Tape without(const Tape& tape, std::size_t first, std::size_t count = 1);
/// Returns the tape with the node at `position` replaced by `node`.
Tape withNode(Tape tape, ChoicePosition position, std::span<const Choice> node);

/// Looks for the smallest number below `size` for which `works` returns true.
/// It subtracts powers of two, largest first.
/// That finds a threshold as fast as bisection does, and also preserves a remainder that matters.
void minimise(Wide size, const std::function<bool(Wide)>& works);
/// Moves the numbers at `positions`, which must be equal, toward their simplest value together.
void lowerTogether(Reduction& reduction, const ChoicePositions& positions);

} // namespace whittle::engine
