// Implements whittle/check.hpp, for a program that links the engine.
#include "campaign/campaign.hpp"
#include "core/display/text.hpp"
#include "embed/results.hpp"
#include "export/terminal.hpp"
#include "inspect/inspector.hpp"
#include "process/crash_note.hpp"

#include <iostream>
#include <whittle/abi.h>
#include <whittle/sdk/options.hpp>

namespace whittle::detail {

Result checkSuite(const WhittleSuite& suite, const Options& options)
{
    using namespace engine;
    Settings settings;
    if (!options.seed.text.empty())
        settings.seed = options.seed.text;
    settings.runs = options.numRuns;
    settings.minCommands = options.minCommands;
    settings.maxCommands = options.maxCommands;
    settings.defaultTime = {};
    settings.threads = options.threads;
    settings.shrinkTime = Seconds{options.shrinkSeconds};
    settings.keepGoing = options.keepGoing;
    settings.verbose = options.verbose;
    settings.reading = options.debugInfo ? Reading::Objects : Reading::None;
    Observer observer;
    std::optional<CrashNote> note;
    observer.onSnapshot = [&](const std::shared_ptr<const Snapshot>& snapshot) {
        const TestReport& test = snapshot->report.tests.front();
        if (!note)
            note.emplace("Whittle: the program died in .check() of test " + inQuotes(test.test.name) + ", with seed " +
                         inQuotes(test.parameters.seed) + ". In a plugin, the crash would be caught and shrunk.\n");
    };
    observer.onRun = [](const TestReport&, std::uint64_t run, const Trace& trace, Seconds) {
        std::cout << "Run " << run << '\n' << traceText(trace, Colour::Off);
    };
    return resultOrError([&](Result& result) {
        const Campaign campaign(suite, settings);
        TestReport test = campaign.run({}, observer).tests.at(0);
        Inspector inspector;
        campaign.readShrunkStates(test, inspector);
        result.error = test.error;
        result.seed = test.parameters.seed;
        result.runs = test.statistics.runs;
        result.commands = test.statistics.steps;
        for (std::size_t i = 0; i < test.test.commands.size(); ++i)
            result.coverage[test.test.commands[i].name] = {test.statistics.commands[i].run,
                                                           test.statistics.commands[i].blocked};
        result.labels = test.statistics.labels;
        result.warnings = test.warnings;
        result.text = testText({}, test, Colour::Off);
        if (!test.failures.empty()) {
            const Failure& failure = test.failures.front();
            addFailure(result, failure.violation, failure.shrunk, failure.original);
            addFinalStates(result, failure.shrunk);
        } else if (test.status == Status::Passed && result.runs > 0) {
            addFinalStates(result, campaign.traceRun(test.test.name, test.parameters, result.runs));
        }
    });
}

} // namespace whittle::detail
