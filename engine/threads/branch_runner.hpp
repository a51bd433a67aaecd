#pragma once

#include "threads/branch_plan.hpp"
#include "threads/instrumented/event_scheduler.hpp"
#include "threads/mark_scheduler.hpp"
#include "threads/thread_pool.hpp"

namespace whittle::engine {

/// Runs the calls of each branch on a thread of its own.
/// Their times go to the journal and, with `keepResults`, their results go to the plan.
/// With a scheduler the threads take turns. Without one they start together, after delays drawn from `random`.
/// A call that fails ends its branch, and the instance gets the violation.
void runBranches(Instance& instance, BranchPlan& plan, ThreadPool& pool, MarkScheduler* scheduler, Random& random,
                 bool keepResults);

/// Does the same in an instrumented build, on new threads.
void runBranches(Instance& instance, BranchPlan& plan, EventScheduler& scheduler, bool keepResults);

} // namespace whittle::engine
