#pragma once

#include "campaign/confirm.hpp"
#include "campaign/publisher.hpp"
#include "shrink/shrinker.hpp"

namespace whittle::engine {

/// A failing execution, and where it came from.
struct Lead {
    Execution execution;
    /// The run that found it; 0 for a case that was given.
    std::uint64_t run = 0;
    /// The trace of a case that was given.
    std::optional<Traced> traced{};
    std::filesystem::path savedAs{};
    /// A saved failure is shown as it is.
    bool alreadyShrunk = false;
    bool metOnTheWay = false;
};

/// Of a case that was given, and failed.
inline Lead leadOf(Traced traced)
{
    Lead lead{traced.execution};
    lead.traced = std::move(traced);
    return lead;
}

/// Confirms, saves, shrinks and traces a failure, then each other one met on the way, adding them to the
/// publisher's test. One that the test already has is passed over. A stop throws Interrupted, and leaves the best
/// so far in the report and on disk.
void investigate(const Bench& bench, Publisher& publisher, Lead lead);

} // namespace whittle::engine
