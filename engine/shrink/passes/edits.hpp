#pragma once

#include "shrink/reduction.hpp"

/// What the passes share.
namespace whittle::engine {

/// In a long case each candidate is dear and there are many, so the passes try fewer for each step.
inline bool isLong(const Reduction& reduction)
{
    constexpr std::size_t longestShort = 100;
    return reduction.length() > longestShort;
}

/// One choice of a tape.
struct ChoicePosition {
    /// The step, from 1; 0 is the start.
    std::size_t number = 0;
    std::size_t index = 0;
};
using ChoicePositions = std::vector<ChoicePosition>;

inline Choice& choiceAt(Tape& tape, ChoicePosition position)
{
    return tape.choicesOf(position.number)[position.index];
}
inline const Choice& choiceAt(const Tape& tape, ChoicePosition position)
{
    return tape.choicesOf(position.number)[position.index];
}

/// Whether the tape, which may have changed, still has a choice there.
bool hasChoiceAt(const Tape& tape, ChoicePosition position);
/// Calls `visit` for each choice of the best tape in order, following it as it changes.
void forEachChoice(const Reduction& reduction, const std::function<void(ChoicePosition)>& visit);

/// An integer or a character: a number that means the same in any state.
inline bool isPlain(const Choice& choice)
{
    return choice.kind == Choice::Kind::Integer || choice.kind == Choice::Kind::Character;
}
inline Wide distanceOf(const Choice& choice)
{
    const Wide offset = numberOf(choice) - originOf(choice);
    return offset < 0 ? -offset : offset;
}
/// The plain choices, in groups that share a range, each in the order of the tape.
std::vector<ChoicePositions> byRange(const Tape& tape);

/// Without the `count` steps from position `first`, counted from 0.
Tape without(const Tape& tape, std::size_t first, std::size_t count = 1);
/// With the node at `position` replaced.
Tape withNode(Tape tape, ChoicePosition position, std::span<const Choice> node);

/// Looks for the least size, below `size`, that `works`. It takes off powers of two, largest first: as quick as
/// bisection at a threshold, and it also keeps a remainder that matters.
void minimise(Wide size, const std::function<bool(Wide)>& works);
/// Brings the numbers at `positions`, which are equal, toward their simplest together.
void lowerTogether(Reduction& reduction, const ChoicePositions& positions);

} // namespace whittle::engine
