#pragma once

#include "campaign/pipeline/failure_record.hpp"
#include "campaign/pipeline/failure_tracer.hpp"

namespace whittle::engine {

/// Traces and saves a failure as it was found, finds a heap on which it repeats, and measures how reliably it does.
/// Afterwards `found` is what shrinking starts from. Returns false if the failure never recurred.
/// After a stop it records what it can, and throws Interrupted.
bool confirmFailure(const TestContext& context, FoundFailure& found, FailureRecord& record, FailureTracer& tracer);

} // namespace whittle::engine
