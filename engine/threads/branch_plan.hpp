#pragma once

#include "execute/step_source.hpp"
#include "execute/tracer.hpp"
#include "threads/plugin_model.hpp"

namespace whittle::engine {

/// A step of a branch whose arguments have been drawn, and which is ready to run on a thread.
struct PlannedCall {
    TapeStep step;
    /// The plugin's handle for the call, from `keepCall`.
    void* kept = nullptr;
    /// Filled in only while tracing.
    TraceEvent event;
};

/// The calls of each branch. Index 0 is thread 1.
using BranchPlan = std::array<std::vector<PlannedCall>, limits::threads>;

/// Whether to check the preconditions in every interleaving. A repeat of a case that passed that check can skip it.
enum class OrderCheck : std::uint8_t { EveryOrder, AlreadyDone };

/// Takes the steps of the branches from `source`. `start` is the state of the model at the end of the prefix.
/// A call draws its arguments after only its own branch's earlier calls, so it cannot refer to another branch.
/// A call is vetoed unless, with it, all preconditions hold in every interleaving.
/// Afterwards the journal holds the branches one after another. Throws ModelFailed.
BranchPlan planBranches(StepSource& source, PluginModel& model, const RewindableModel::Saved& start,
                        OrderCheck orderCheck, Tracer* tracer);

} // namespace whittle::engine
