#pragma once

#include "threads/branch_plan.hpp"
#include "threads/scheduler.hpp"
#include "threads/thread_pool.hpp"

namespace whittle::engine {

/// Runs the calls of each branch on a thread of its own, and leaves their times in the journal and their results in
/// the plan. With a scheduler they take turns; without, they start together, after delays drawn from `random`.
/// A call that fails ends its branch, and the instance gets the fault.
void runBranches(Instance& instance, BranchPlan& plan, ThreadPool& pool, Scheduler* scheduler, Random& random,
                 bool keepResults);

} // namespace whittle::engine
