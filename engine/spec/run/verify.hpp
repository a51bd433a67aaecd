#pragma once

#include "campaign/campaign.hpp"
#include "spec/tree.hpp"

namespace whittle::engine::spec {

struct Verification {
    /// Each test is named by the id of its property. One that never began, after a stop, is absent.
    Report report;
    /// By property, for its first failure.
    std::map<std::string, std::string> suggestions;

    /// Null when it was not run.
    const TestReport* resultOf(const Property& property) const;
};

/// Runs the properties with these ids, or all, of a valid spec that was read with the plugin's catalog.
Verification verify(const Spec& spec, const std::filesystem::path& plugin, const Settings& settings,
                    const Names& ids = {}, const Observer& observer = {}, const std::stop_token& stop = {});

/// Those that got as far as the first statement, saved ones included.
std::uint64_t examplesRun(const TestReport& test);

/// What replaying the failure with one input changed at a time shows, in sentences.
std::string suggest(const Spec& spec, const Property& property, const Failure& failure, const Campaign& campaign,
                    const std::stop_token& stop);

} // namespace whittle::engine::spec
