#pragma once

#include "campaign/test_context.hpp"
#include "core/failure.hpp"

namespace whittle::engine {

/// Returns true if there is good evidence that two shrunk failures of a test, which fail different checks, come from
/// one bug. It may replay their cases.
bool showSameBug(const TestContext& context, const Failure& one, const Failure& other);

} // namespace whittle::engine
