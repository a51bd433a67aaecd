#pragma once

#include "shrink/reduction.hpp"

/// Each pass proposes candidates of one kind, and lives in the file of its name.
namespace whittle::engine {

// Stage 1.
/// Blocks of steps, from half of the case down to single steps.
void deleteBlocks(Reduction& reduction);
/// Every value at once: all at their simplest, or the distinct ones counted up from it.
void renumber(Reduction& reduction);
/// Drops the elements of lists and texts, and puts a part of a nested value in the place of the whole.
void shortenGroups(Reduction& reduction);
void lowerEqualValues(Reduction& reduction);
void lowerEachValue(Reduction& reduction);
/// Moves the values that share a range by one amount, which keeps their distances.
void shiftValues(Reduction& reduction);
/// Moves calls into the prefix, and asks for a schedule with fewer switches.
void mergeBranches(Reduction& reduction);

// Stage 2.
/// Short runs of steps, wherever they start.
void deleteRuns(Reduction& reduction);
/// Two steps that go only together, such as a move and its undoing.
void deletePairs(Reduction& reduction);
/// Moves an amount, or the elements of a list, to a like step or the start, and deletes the step that had it.
void moveAmounts(Reduction& reduction);
/// Points the uses of a result at an earlier one, and deletes its maker.
void repointReferences(Reduction& reduction);
void swapValues(Reduction& reduction);
/// Moves steps with earlier-declared commands or simpler arguments forward.
void reorderSteps(Reduction& reduction);

// Stage 3, before it searches.
/// Puts an earlier-declared command in the place of one step, or any command in the place of two.
void replaceCommands(Reduction& reduction, std::size_t commandCount);
/// Lowers one number while another falls or rises by as much, as a total and its parts must.
void balanceValues(Reduction& reduction);
/// Deletes a step, and adjusts an index, a size or a count elsewhere that may depend on it.
void deleteAndAdjust(Reduction& reduction);
/// Tries each small value, and each small modulus, in turn.
void scanValues(Reduction& reduction);

} // namespace whittle::engine
