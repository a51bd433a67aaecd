#pragma once

#include "campaign/test_context.hpp"

namespace whittle::engine {

/// Searches for a case that fails in a fresh worker, after the search found one that did not. It uses fixed heaps, on
/// which a memory bug needs no earlier runs. Prefers a case that fails as `target` does.
/// `firstFailingRun` is the run at which the search failed, which says how rare the failure is.
std::optional<Execution> findStandaloneFailure(const TestContext& context, const SearchParameters& parameters,
                                               std::uint64_t firstFailingRun, const Violation& target);

/// Only the very first steps of a search run in a fresh process, so it misses a bug in the first use of something.
/// This puts each command in turn before one of the search's runs, and replays that in a fresh worker.
/// `used` is the search's own runner.
std::optional<Execution> findFirstUseFailure(const TestContext& context, const SearchParameters& parameters,
                                             TestRunner& used);

} // namespace whittle::engine
