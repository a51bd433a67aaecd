#pragma once

#include "execute/feed.hpp"
#include "execute/tracer.hpp"
#include "parallel/plugin_model.hpp"

namespace whittle::engine {

struct PlannedCall {
    TapeStep step;
    /// The plugin's handle.
    void* kept = nullptr;
    /// Only while tracing.
    TraceEvent event;
};

/// By thread, from 0 for the first.
using Plan = std::array<std::vector<PlannedCall>, limits::threads>;

enum class Vetting : std::uint8_t { EveryOrder, AlreadyDone };

/// Takes the branches from the feed, with the model at `start`, the end of the prefix. Each call draws its arguments
/// after its own branch's earlier calls only, so it can refer to no other branch. It is vetoed unless all
/// preconditions then hold in every interleaving. The journal is left with one branch after another.
Plan planBranches(Feed& feed, PluginModel& model, const Rewindable::Saved& start, Vetting vetting, Tracer* tracer);

} // namespace whittle::engine
