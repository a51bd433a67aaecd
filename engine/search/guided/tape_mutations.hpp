#pragma once

#include "core/random.hpp"
#include "core/tape.hpp"

/// The edits by which a guided run gets its case from kept ones.
namespace whittle::engine {

/// In a mutated tape, a step with this command is to be drawn afresh.
constexpr std::uint32_t freshCommand = UINT32_MAX;

std::uint32_t lastIdOf(const Tape& tape);

/// Inserts copies of `steps` before position `at`, with new ids. References among the copies follow them.
void insertCopies(Tape& tape, std::size_t at, std::vector<TapeStep> steps);

/// Moves one number, character or pick of the start or of a step, within its range.
void nudgeValue(Tape& tape, Random& random);

/// Deletes, repeats, redraws or inserts a few steps, or nudges a value. Returns the position of the change.
std::size_t mutateSteps(Tape& tape, Random& random);

} // namespace whittle::engine
