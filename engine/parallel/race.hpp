#pragma once

#include "parallel/crew.hpp"
#include "parallel/plan.hpp"
#include "parallel/scheduler.hpp"

namespace whittle::engine {

/// Runs the calls of each branch on a thread of its own, and leaves their times in the journal and their results in
/// the plan. With a scheduler they take turns; without, they start together, after delays drawn from `random`.
/// A call that fails ends its branch, and the instance gets the fault.
void runBranches(Instance& instance, Plan& plan, Crew& crew, Scheduler* scheduler, Random& random, bool keepResults);

} // namespace whittle::engine
