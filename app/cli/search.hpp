#pragma once

#include "campaign/campaign.hpp"

#include <stop_token>

namespace whittle::cli {

/// What `whittle run` was asked to search.
struct Search {
    engine::Subject subject;
    /// Empty for all.
    std::vector<std::string> tests;
    engine::Settings settings;
};

/// Able to run a spec in this process too.
engine::Campaign campaignOf(const engine::Subject& subject, const engine::Settings& settings);

/// The words after `whittle run` that ask for this search, less its shard and its saved failures.
std::vector<std::string> searchWords(const Search& search);

} // namespace whittle::cli
