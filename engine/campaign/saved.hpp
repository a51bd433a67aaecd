#pragma once

#include "campaign/confirm.hpp"
#include "campaign/publisher.hpp"

namespace whittle::engine {

/// Replays the test's saved failures. Each gets an outcome, and those that still fail join the test's failures.
void replaySaved(const Bench& bench, Publisher& publisher);

/// Writes the failure's file, new or again, if the settings have a folder. A failure to write is a warning.
void saveFailure(const Setup& setup, TestReport& test, Failure& failure);

} // namespace whittle::engine
