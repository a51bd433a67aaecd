#pragma once

#include "campaign/found_failure.hpp"
#include "campaign/publisher.hpp"
#include "campaign/test_context.hpp"

namespace whittle::engine {

/// Takes a failure from its first sighting to the report: confirms, saves, shrinks and traces it, and adds it to the
/// publisher's test. Then does the same for each other failure that shrinking met. A failure that the test already
/// has is skipped. A stop throws Interrupted, and leaves the best case so far in the report and on disk.
void processFailure(const TestContext& context, Publisher& publisher, FoundFailure found);

} // namespace whittle::engine
