#pragma once

#include "shrink/descent.hpp"

/// Each pass proposes candidates of one kind, and lives in the file of its name.
namespace whittle::engine {

// Stage 1.
/// Blocks of steps, from half of the case down to single steps.
void deleteBlocks(Descent& descent);
/// Every value at once: all at their simplest, or the distinct ones counted up from it.
void renumber(Descent& descent);
/// Drops the elements of lists and texts, and puts a part of a nested value in the place of the whole.
void shortenGroups(Descent& descent);
void lowerEqualValues(Descent& descent);
void lowerEachValue(Descent& descent);
/// Moves the values that share a range by one amount, which keeps their distances.
void shiftValues(Descent& descent);
/// Moves calls into the prefix, and asks for a schedule with fewer switches.
void mergeBranches(Descent& descent);

// Stage 2.
/// Short runs of steps, wherever they start.
void deleteRuns(Descent& descent);
/// Two steps that go only together, such as a move and its undoing.
void deletePairs(Descent& descent);
/// Moves an amount, or the elements of a list, to a like step or the start, and deletes the step that had it.
void moveAmounts(Descent& descent);
/// Points the uses of a result at an earlier one, and deletes its maker.
void repointReferences(Descent& descent);
void swapValues(Descent& descent);
/// Moves steps with earlier-declared commands or simpler arguments forward.
void reorderSteps(Descent& descent);

// Stage 3, before it searches.
/// Puts an earlier-declared command in the place of one step, or any command in the place of two.
void replaceCommands(Descent& descent, std::size_t commandCount);
/// Lowers one number while another falls or rises by as much, as a total and its parts must.
void balanceValues(Descent& descent);
/// Deletes a step, and adjusts an index, a size or a count elsewhere that may depend on it.
void deleteAndAdjust(Descent& descent);
/// Tries each small value, and each small modulus, in turn.
void scanValues(Descent& descent);

} // namespace whittle::engine
