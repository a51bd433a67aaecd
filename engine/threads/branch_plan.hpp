#pragma once

#include "execute/step_source.hpp"
#include "execute/tracer.hpp"
#include "threads/plugin_model.hpp"

namespace whittle::engine {

struct PlannedCall {
    TapeStep step;
    /// The plugin's handle.
    void* kept = nullptr;
    /// Only while tracing.
    TraceEvent event;
};

/// By thread, from 0 for the first.
using BranchPlan = std::array<std::vector<PlannedCall>, limits::threads>;

enum class OrderCheck : std::uint8_t { EveryOrder, AlreadyDone };

/// Takes the branches from the feed, with the model at `start`, the end of the prefix. Each call draws its arguments
/// after its own branch's earlier calls only, so it can refer to no other branch. It is vetoed unless all
/// preconditions then hold in every interleaving. The journal is left with one branch after another.
BranchPlan planBranches(StepSource& source, PluginModel& model, const RewindableModel::Saved& start,
                        OrderCheck orderCheck, Tracer* tracer);

} // namespace whittle::engine
