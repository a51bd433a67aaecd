#pragma once

#include "campaign/campaign.hpp"

#include <stop_token>

namespace whittle::cli {

/// What `whittle run` was asked to search.
struct Search {
    engine::Subject subject;
    /// An empty list means all tests.
    std::vector<std::string> tests;
    engine::Settings settings;
};

/// Returns a campaign that can also run a spec in this process.
engine::Campaign campaignOf(const engine::Subject& subject, const engine::Settings& settings);

/// Returns the arguments of `whittle run` for this search, without its shard and its saved failures.
std::vector<std::string> searchWords(const Search& search);

} // namespace whittle::cli
