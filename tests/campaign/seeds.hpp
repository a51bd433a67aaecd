#pragma once

#include "support/engine.hpp"

namespace whittle::testing {

/// Runs a test of the diagnoses plugin with seeds 1 to `seeds`, and checks each report. Stage 3 is cut short.
inline void forEachSeed(const char* test, engine::Settings settings,
                        const std::function<void(const engine::TestReport&)>& check, int seeds = 20,
                        const char* plugin = "diagnoses")
{
    settings.shrinkTime = engine::Seconds{1.5};
    for (int seed = 1; seed <= seeds && !QTest::currentTestFailed(); ++seed) {
        settings.seed = std::to_string(seed);
        check(runTest(testPlugin(plugin), test, settings));
        if (QTest::currentTestFailed())
            qWarning("in test \"%s\" of %s, with seed %d", test, plugin, seed);
    }
}

/// The shrunk forms of a test's failures, sorted.
inline QStringList formsOf(const engine::TestReport& test)
{
    QStringList forms;
    for (const engine::Failure& failure : test.failures)
        forms << formOf(failure.shrunk);
    forms.sort();
    return forms;
}

} // namespace whittle::testing
