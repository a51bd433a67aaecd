#pragma once

#include "campaign/campaign.hpp"
#include "spec/tree.hpp"

namespace whittle::engine::spec {

/// The result of running a spec's properties.
struct Verification {
    /// Each test is named by the id of its property. A test that a stop kept from starting is absent.
    Report report;
    /// Advice on the first failure of each property, keyed by its id.
    std::map<std::string, std::string> suggestions;

    /// The position of each test in the report, keyed by its name.
    std::map<std::string, std::size_t> positions;

    /// Returns null if the property was not run.
    const TestReport* resultOf(const Property& property) const;
};

/// Runs the properties with these ids, or all of them if `ids` is empty.
/// The spec must be valid, and must have been read with the plugin's catalog.
Verification verify(const Spec& spec, const std::filesystem::path& plugin, const Settings& settings,
                    const Names& ids = {}, const Observer& observer = {}, const std::stop_token& stop = {});

/// Counts the examples that got as far as the first statement, including saved ones.
std::uint64_t examplesRun(const TestReport& test);

/// Replays the failure with one input changed at a time, and describes in sentences which inputs matter.
std::string suggest(const Spec& spec, const Property& property, const Failure& failure, const Campaign& campaign,
                    const std::stop_token& stop);

} // namespace whittle::engine::spec
