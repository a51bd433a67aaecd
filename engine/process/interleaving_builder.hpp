#pragma once

#include "core/interleaving.hpp"
#include "core/test_info.hpp"

#include <span>

namespace whittle::engine {

/// Keeps the events that concern more than one thread, gives each its line of source, and marks those that race.
std::vector<ThreadEvent> buildInterleaving(std::span<const RawThreadEvent> events, const TestInfo& test);

} // namespace whittle::engine
