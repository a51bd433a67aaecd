#pragma once

#include "shrink/reduction.hpp"

/// The shrink passes. Each proposes candidates of one kind to a Reduction, and lives in the file of its name.
/// To add a pass, declare it here, define it in a new file in this folder, list that file in shrink/CMakeLists.txt,
/// and add the pass to its stage in shrink/shrinker.cpp.
namespace whittle::engine {

// Stage 1: cheap passes, which repeat until none helps.

/// Deletes blocks of steps, from half of the case down to single steps.
void deleteBlocks(Reduction& reduction);
/// Replaces every value at once: all by the simplest, or the distinct ones by counting up from it.
void renumber(Reduction& reduction);
/// Makes blocks of the elements of a long list, text or loop simplest, from all of them down to two.
void simplifyBlocks(Reduction& reduction);
/// Drops elements of lists and texts, and replaces a nested value with one of its parts.
void shortenGroups(Reduction& reduction);
/// Lowers values that are equal together, so that they stay equal.
void lowerEqualValues(Reduction& reduction);
/// Lowers one value at a time.
void lowerEachValue(Reduction& reduction);
/// Moves the values that share a range by one amount, which keeps their distances.
void shiftValues(Reduction& reduction);
/// Moves calls into the prefix, and swaps branches.
void mergeBranches(Reduction& reduction);
/// Deletes switches from the schedule. It shares the file of mergeBranches.
void deleteSwitches(Reduction& reduction);
/// Removes each fault, or else makes it fail one call, as early in its step as will do.
void simplifyFaults(Reduction& reduction);

// Stage 2: more expensive passes, for when stage 1 is stuck.

/// Deletes a few consecutive steps, starting at every position.
void deleteRuns(Reduction& reduction);
/// Deletes two steps that can only be removed together, such as an action and its undoing.
void deletePairs(Reduction& reduction);
/// Deletes a step after moving its amount, or its list's elements, to a step of the same command or to the start.
void moveAmounts(Reduction& reduction);
/// Points the uses of a result at an earlier result, and deletes the step that made it.
void repointReferences(Reduction& reduction);
/// Exchanges two values of the same range throughout the case.
void swapValues(Reduction& reduction);
/// Moves steps with earlier-declared commands or simpler arguments forward.
void reorderSteps(Reduction& reduction);
/// Deletes elements, characters or the draws of a loop, and lowers their count or a position that comes after them.
void deleteElementsAndAdjust(Reduction& reduction);
/// Rounds, scales, shifts or swaps reals that can only change together.
void roundReals(Reduction& reduction);
/// Deletes the steps just before a fault, and looks for its call anew. It shares the file of simplifyFaults.
void moveFaults(Reduction& reduction);

// Stage 3: passes that run before each random search near the best tape.

/// For instrumented code: deletes steps or lowers a number, and then answers the comparisons that this has made
/// unequal, as those of a checksum or a sequence number.
void keepComparisons(Reduction& reduction, CandidateTester& tester);
/// Replaces one step's command with an earlier-declared one, or two steps with one step of any command.
void replaceCommands(Reduction& reduction, std::size_t commandCount);
/// Lowers one number while another falls or rises by as much, as a total and its parts must.
void balanceValues(Reduction& reduction);
/// Deletes a step, and adjusts an index, a size or a count elsewhere that may depend on it.
void deleteAndAdjust(Reduction& reduction);
/// Tries each small value, and each small modulus, in turn.
void scanValues(Reduction& reduction);

} // namespace whittle::engine
