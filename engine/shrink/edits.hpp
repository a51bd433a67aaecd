#pragma once

#include "shrink/descent.hpp"

/// What the passes share.
namespace whittle::engine {

/// In a long case each candidate is dear and there are many, so the passes try fewer for each step.
inline bool isLong(const Descent& descent)
{
    constexpr std::size_t longestShort = 100;
    return descent.length() > longestShort;
}

/// One choice of a tape.
struct Spot {
    /// The step, from 1; 0 is the start.
    std::size_t number = 0;
    std::size_t index = 0;
};
using Spots = std::vector<Spot>;

inline Choice& choiceAt(Tape& tape, Spot spot)
{
    return tape.choicesOf(spot.number)[spot.index];
}
inline const Choice& choiceAt(const Tape& tape, Spot spot)
{
    return tape.choicesOf(spot.number)[spot.index];
}

/// Whether the tape, which may have changed, still has a choice there.
bool hasSpot(const Tape& tape, Spot spot);
/// Calls `visit` for each choice of the best tape in order, following it as it changes.
void eachSpot(const Descent& descent, const std::function<void(Spot)>& visit);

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
std::vector<Spots> byRange(const Tape& tape);

/// Without the `count` steps from position `first`, counted from 0.
Tape without(const Tape& tape, std::size_t first, std::size_t count = 1);
/// With the node at `spot` replaced.
Tape withNode(Tape tape, Spot spot, std::span<const Choice> node);

/// Looks for the least size, below `size`, that `works`. It takes off powers of two, largest first: as quick as
/// bisection at a threshold, and it also keeps a remainder that matters.
void minimise(Wide size, const std::function<bool(Wide)>& works);
/// Brings the numbers at `spots`, which are equal, toward their simplest together.
void lowerTogether(Descent& descent, const Spots& spots);

} // namespace whittle::engine
