#pragma once

#include "campaign/pipeline/failure_pipeline.hpp"

namespace whittle::engine {

/// Replays the test's saved failures. Each gets an outcome, and those that still fail join the test's failures.
void replaySaved(const TestContext& context, Publisher& publisher, FailurePipeline& pipeline);

} // namespace whittle::engine
