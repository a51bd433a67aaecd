#include "cli/interrupt.hpp"
#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "cli/restart.hpp"
#include "cli/slurm.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "export/observations.hpp"
#include "inspect/inspector.hpp"

#include <algorithm>

namespace whittle::cli {

using namespace engine;

namespace {

struct RunCall {
    Search search;
    Outputs outputs;
    std::filesystem::path saved;
    bool noSaved = false;
    std::filesystem::path observations;
    std::filesystem::path keptScratch;
    std::map<std::string, double> weights;
    Cluster cluster;
};

Shard parseShard(std::string_view word)
{
    const std::size_t slash = word.find('/');
    if (slash == std::string_view::npos)
        throw Error("expected a share such as 1/4");
    const std::uint64_t count = parseWhole(word.substr(slash + 1), 1, limits::shards);
    return {static_cast<std::uint32_t>(parseWhole(word.substr(0, slash), 1, count)), static_cast<std::uint32_t>(count)};
}

std::vector<Option> searchOptions(RunCall& call)
{
    Settings& settings = call.search.settings;
    constexpr auto mostSteps = static_cast<std::uint32_t>(limits::steps);
    const auto takeFaults = [&settings](const std::string& word) {
        const auto* name = std::ranges::find(faultGroupNames, word);
        if (name == faultGroupNames.end())
            throw Error("expected allocation, io or all");
        settings.faults = settings.faults | static_cast<FaultGroups>(name - faultGroupNames.begin());
    };
    const auto takeWeight = [&call](const std::string& word) {
        const std::size_t equals = word.rfind('=');
        if (equals == std::string::npos)
            throw Error("expected a command and its weight, such as push=3");
        call.weights[word.substr(0, equals)] = parseAmount(word.substr(equals + 1));
    };
    return {
        {"PLUGIN", "", "A shared library of tests, or a program with WHITTLE_TESTS blocks",
         into(call.search.subject.plugin), Occurs::Once},
        {"--test", "NAME", "Run only this test; may be repeated", appendTo(call.search.tests), Occurs::AnyNumber},
        specOption(call.search.subject),
        {"--seed", "TEXT", "The same seed gives the same runs (default: a new one)", into(settings.seed)},
        {"--runs", "N", "Runs for each test (default: 100, and more until a second has passed)",
         wholeInto(settings.runs, std::uint64_t{1}, std::uint64_t{INT64_MAX})},
        {"--time", "SECONDS", "Search each test for this long, or until it fails", secondsInto(settings.time)},
        {"--min-commands", "N", "The fewest commands in a run (default 0)",
         wholeInto(settings.minCommands, 0U, mostSteps)},
        {"--max-commands", "N", "The most commands in a run (default 100)",
         wholeInto(settings.maxCommands, 0U, mostSteps)},
        {"--weight", "COMMAND=W", "Replace a command's weight; may be repeated", takeWeight, Occurs::AnyNumber},
        jobsOption(settings),
        {"--threads", "N", "Run each case on 2 to 4 threads and check that it is linearizable",
         wholeInto(settings.threads, 1U, limits::threads)},
        {"--faults", "KIND", "Make calls fail: allocation, io or all; may be repeated", takeFaults, Occurs::AnyNumber},
        {"--blind", "", "Do not guide the search by coverage or hints", setTo(settings.blind, true)},
        {"--corpus", "DIR", "Start from the cases in this folder, and add those that the search keeps",
         into(settings.corpusDirectory)},
        {"--lines-under", "DIR", "Count only the lines of files under this folder; may be repeated",
         appendTo(settings.linesUnder), Occurs::AnyNumber},
        {"--keep-going", "", "Search on after a failure, for different ones", setTo(settings.keepGoing, true)},
        shrinkTimeOption(settings),
        keepScratchOption(call.keptScratch),
        {"--saved", "DIR", "The folder of saved failures (default .whittle)", into(call.saved)},
        {"--no-saved", "", "Neither replay nor save failures", setTo(call.noSaved, true)},
        {"--shard", "I/N", "Do only share I of N of the runs, for 'whittle merge'",
         [&settings](const std::string& word) { settings.shard = parseShard(word); }},
        {"--slurm", "N", "Submit N shards as a Slurm job array, wait, and merge them",
         wholeInto(call.cluster.shards, 1U, limits::shards)},
        {"--sbatch", "OPTION", "Pass this on to sbatch, as in --sbatch=--partition=long; may be repeated",
         appendTo(call.cluster.sbatchOptions), Occurs::AnyNumber},
        {"--verbose", "", "Print the steps of every run", setTo(settings.verbose, true)}};
}

void checkCombination(const RunCall& call)
{
    const Settings& settings = call.search.settings;
    if (call.noSaved && !call.saved.empty())
        throw Error("--saved and --no-saved exclude each other");
    if (settings.blind && settings.corpusDirectory)
        throw Error("--blind and --corpus exclude each other");
    if (std::error_code missing;
        settings.corpusDirectory && !call.noSaved &&
        std::filesystem::weakly_canonical(std::filesystem::absolute(*settings.corpusDirectory / ""), missing) ==
            std::filesystem::weakly_canonical(
                std::filesystem::absolute((call.saved.empty() ? ".whittle" : call.saved) / ""), missing))
        throw Error("--corpus needs a folder of its own, and not that of the saved failures");
    if (settings.minCommands && settings.maxCommands && *settings.minCommands > *settings.maxCommands)
        throw Error("--min-commands is above --max-commands");
    if (call.cluster.shards == 0 && !call.cluster.sbatchOptions.empty())
        throw Error("--sbatch needs --slurm");
    if (call.cluster.shards > 0 &&
        (settings.shard.count > 1 || !call.observations.empty() || settings.verbose || !call.keptScratch.empty()))
        throw Error("--slurm excludes --shard, --observations, --verbose and --keep-scratch");
}

/// Gives each weight to every chosen test that has its command.
void applyWeights(Search& search, const std::map<std::string, double>& weights, const std::stop_token& stop)
{
    if (weights.empty())
        return;
    const std::vector<TestInfo> tests = campaignOf(search.subject, search.settings).choose(search.tests, stop);
    for (const auto& [name, weight] : weights) {
        bool found = false;
        for (const TestInfo& test : tests) {
            if (findCommand(test, name)) {
                search.settings.weights[test.name][name] = weight;
                found = true;
            }
        }
        if (!found && !stop.stop_requested())
            throw Error("--weight: there is no command named " + inQuotes(name));
    }
}

Exit runHere(const RunCall& call, Console& console, Interrupt& interrupt)
{
    const Settings& settings = call.search.settings;
    std::optional<ObservationLog> log;
    if (!call.observations.empty())
        log.emplace(call.observations == "-" ? "/dev/stdout" : call.observations);
    Observer observer;
    observer.everyRun = log.has_value();
    observer.onSnapshot = [&](const std::shared_ptr<const Snapshot>& snapshot) { console.follow(*snapshot); };
    observer.onRun = [&](const TestReport& test, std::uint64_t run, const Trace& trace, Seconds time) {
        if (log)
            log->addRun(test, run, trace, time);
        if (settings.verbose.value_or(test.test.verbose))
            console.print(printable(test.test.name) + ", run " + std::to_string(run) + ":\n" +
                          traceText(trace, console.colour()));
        if (console.closed())
            interrupt.requestStop();
    };
    const Campaign campaign = campaignOf(call.search.subject, settings);
    Inspector inspector;
    observer.onTestEnded = [&](TestReport& test) {
        if (test.failures.empty())
            return;
        console.printOpening(test);
        console.progress(test.test.name + ": reading states");
        campaign.readShrunkStates(test, inspector, interrupt.token());
    };
    Report report = campaign.run(call.search.tests, observer, interrupt.token());
    console.conclude(report);
    for (const TestReport& test : report.tests)
        for (const Failure& failure : test.failures)
            keepScratch(call.keptScratch, campaign, test.test.name, failure.shrunk.input, console, interrupt.token());
    // Only a report holds the states of the cases as they were found.
    if (!call.outputs.report.empty())
        for (TestReport& test : report.tests)
            campaign.readOriginalStates(test, inspector, interrupt.token());
    Exit exit = call.outputs.writeFiles(report, console);
    if (log)
        exit = afterWriting(exit, console, [&] { log->finish(report); });
    if (settings.shard.count > 1 && !settings.seed &&
        std::ranges::any_of(report.tests, [](const TestReport& test) { return !test.test.seed; }))
        console.note("Warning: shards merge only if all were given the same --seed.");
    // A stop while the plugin loads leaves a report with no tests.
    return report.tests.empty() && interrupt.token().stop_requested() ? Exit::Interrupted : exit;
}

Exit run(RunCall& call, const std::string& program)
{
    checkCombination(call);
    Search& search = call.search;
    restartIfNeeded(search.subject.plugin, search.settings);
    if (!call.noSaved)
        search.settings.savedDirectory = call.saved.empty() ? ".whittle" : call.saved;
    const std::vector inputs{search.subject.plugin, search.subject.spec};
    call.outputs.prepare(inputs);
    prepareOutput(call.observations, inputs);

    Interrupt interrupt;
    Console console({program, workerWords(search.settings)},
                    call.observations == "-" ? stderr : call.outputs.textStream());
    applyWeights(search, call.weights, interrupt.token());
    const Exit exit = call.cluster.shards == 0
                          ? runHere(call, console, interrupt)
                          : runOnSlurm(search, call.cluster, call.outputs, console, interrupt.token());
    return exit == Exit::Passed && interrupt.token().stop_requested() ? Exit::Interrupted : exit;
}

} // namespace

Subcommand runSubcommand(const std::string& program)
{
    const auto call = std::make_shared<RunCall>();
    std::vector<Option> options = searchOptions(*call);
    append(options, workerOptions(call->search.settings));
    append(options, call->outputs.options());
    options.push_back({"--observations", "FILE", "Write every run as a line of JSON, for the Tyche viewer",
                       into(call->observations)});
    return {"run", "Search the tests of a plugin for failures, and shrink them", std::move(options),
            [call, program] { return run(*call, program); }};
}

} // namespace whittle::cli
