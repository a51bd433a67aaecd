#pragma once

#include "campaign/campaign.hpp"
#include "worker/test_runner.hpp"

namespace whittle::engine {

/// Implements Campaign::readStates. `test` is the position of the test among those of `runner`.
/// Throws Interrupted after a stop, and `trace` then holds the states that were read until then.
void readStatesOfTrace(Trace& trace, FrameRange frames, Reading reading, TestRunner& runner, std::uint32_t test,
                       Inspector& inspector);

} // namespace whittle::engine
