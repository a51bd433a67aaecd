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

namespace whittle {

namespace engine {
namespace {

Settings settingsOfOptions(const Options& options)
{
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
    settings.blind = options.blind;
    settings.faults = static_cast<FaultGroups>(options.faults);
    if (!options.corpusFolder.empty())
        settings.corpusDirectory = options.corpusFolder;
    settings.reading = options.debugInfo ? Reading::Objects : Reading::None;
    return settings;
}

/// Runs the named test, or the only one, and fills in all of the result but its text.
TestReport runForResult(Result& result, const Campaign& campaign, const std::vector<std::string>& name,
                        Observer observer)
{
    observer.onRun = [](const TestReport&, std::uint64_t run, const Trace& trace, Seconds) {
        std::cout << "Run " << run << '\n' << traceText(trace, Colour::Off);
    };
    TestReport test = campaign.run(name, observer).tests.at(0);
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
    if (!test.failures.empty()) {
        const Failure& failure = test.failures.front();
        addFailure(result, failure.violation, failure.shrunk, failure.original);
        addFinalStates(result, failure.shrunk);
    }
    return test;
}

} // namespace
} // namespace engine

namespace detail {

Result checkSuite(const WhittleSuite& suite, const Options& options)
{
    using namespace engine;
    Observer observer;
    std::optional<CrashNote> note;
    observer.onSnapshot = [&](const std::shared_ptr<const Snapshot>& snapshot) {
        const TestReport& test = snapshot->report.tests.front();
        if (!note)
            note.emplace("Whittle: the program died in .check() of test " + inQuotes(test.test.name) + ", with seed " +
                         inQuotes(test.parameters.seed) + ". In a plugin, the crash would be caught and shrunk.\n");
    };
    return resultOrError([&](Result& result) {
        const Campaign campaign(suite, settingsOfOptions(options));
        const TestReport test = runForResult(result, campaign, {}, observer);
        result.text = testText({}, test, Colour::Off);
        if (test.status == Status::Passed && result.runs > 0)
            addFinalStates(result, campaign.traceRun(test.test.name, test.parameters, result.runs));
    });
}

} // namespace detail

Result check(std::string_view name, const Options& options)
{
    using namespace engine;
    Settings settings = settingsOfOptions(options);
    settings.jobs = std::max(options.jobs, 1U);
    settings.stepTimeout = Seconds{options.stepTimeoutSeconds};
    if (!options.savedFolder.empty())
        settings.savedDirectory = options.savedFolder;
    return resultOrError([&](Result& result) {
        std::error_code ignored;
        const Subject subject{.plugin = std::filesystem::read_symlink("/proc/self/exe", ignored), .spec = {}};
        const TestReport test = runForResult(result, Campaign(subject, settings), {std::string(name)}, {});
        result.text = testText(subject, test, Colour::Off);
        if (test.failures.empty())
            return;
        const std::filesystem::path& saved = test.failures.front().savedAs;
        result.text += "  Explore: whittle-explorer " + shellWord(subject.plugin.native()) +
                       (saved.empty() ? "" : ' ' + shellWord(std::filesystem::absolute(saved).native())) + '\n';
    });
}

} // namespace whittle
