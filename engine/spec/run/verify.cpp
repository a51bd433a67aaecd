#include "spec/run/verify.hpp"

#include "spec/run/suite.hpp"

#include <algorithm>

namespace whittle::engine::spec {

const TestReport* Verification::resultOf(const Property& property) const
{
    const auto found = positions.find(property.id);
    return found == positions.end() ? nullptr : &report.tests[found->second];
}

Verification verify(const Spec& spec, const std::filesystem::path& plugin, const Settings& settings, const Names& ids,
                    const Observer& observer, const std::stop_token& stop)
{
    Verification verification;
    verification.report.subject = {plugin, spec.file};
    if (spec.properties.empty())
        return verification;
    const Campaign campaign(verification.report.subject, settings, support());
    verification.report = campaign.run(ids, observer, stop);
    for (std::size_t i = 0; i < verification.report.tests.size(); ++i)
        verification.positions.try_emplace(verification.report.tests[i].test.name, i);
    for (const Property& property : spec.properties) {
        if (const TestReport* test = verification.resultOf(property); test && !test->failures.empty())
            verification.suggestions[property.id] = suggest(spec, property, test->failures.front(), campaign, stop);
    }
    return verification;
}

std::uint64_t examplesRun(const TestReport& test)
{
    const auto stale = std::ranges::count(test.saved, SavedOutcome::State::Stale, &SavedOutcome::state);
    const std::uint64_t drawn = test.statistics.runs - test.statistics.gaveUp;
    return drawn > 0 ? drawn : test.saved.size() - static_cast<std::size_t>(stale);
}

} // namespace whittle::engine::spec
