#include "campaign/campaign.hpp"

#include "campaign/confirm/process_searches.hpp"
#include "campaign/confirm/recurrence.hpp"
#include "campaign/coverage/corpus_folder.hpp"
#include "campaign/coverage/reached_lines.hpp"
#include "campaign/fault_report.hpp"
#include "campaign/pipeline/failure_pipeline.hpp"
#include "campaign/pipeline/hints.hpp"
#include "campaign/saved_replay.hpp"
#include "campaign/search_driver.hpp"
#include "campaign/skipped_checks.hpp"
#include "campaign/state_reading.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"

#include <algorithm>
#include <random>

namespace whittle::engine {
namespace {

std::string drawSeed()
{
    return std::to_string(std::random_device()());
}

std::uint32_t positionOf(const std::vector<TestInfo>& tests, const std::string& name, const Subject& subject)
{
    const auto found = std::ranges::find(tests, name, &TestInfo::name);
    if (found != tests.end())
        return static_cast<std::uint32_t>(found - tests.begin());
    std::vector<std::string> names;
    names.reserve(tests.size());
    for (const TestInfo& test : tests)
        names.push_back(inQuotes(test.name));
    throw Error((subject.spec.empty() ? subject.plugin : subject.spec).string() + ": there is no test named " +
                inQuotes(name) + "; it has " + (names.empty() ? "none" : joined(names, ", ")));
}

/// Returns the positions of the named tests, or of all tests if `names` is empty.
std::vector<std::uint32_t> positionsOf(const std::vector<TestInfo>& tests, const std::vector<std::string>& names,
                                       const Subject& subject)
{
    std::vector<std::uint32_t> positions(names.empty() ? tests.size() : names.size());
    for (std::uint32_t i = 0; i < positions.size(); ++i)
        positions[i] = names.empty() ? i : positionOf(tests, names[i], subject);
    return positions;
}

/// Adds a test to the report, lets `body` fill it in, and sets its status. Returns false after a stop.
bool reportOnTest(const TestContext& context, Publisher& publisher, const std::function<void()>& body)
{
    TestReport& test = publisher.snapshot.report.tests.emplace_back();
    test.test = context.info();
    test.statistics = emptyStatistics(test.test);
    publisher.snapshot.progress = 0;
    bool stopped = false;
    try {
        body();
    } catch (const Interrupted&) {
        stopped = true;
    } catch (const Error& error) {
        if (test.failures.empty())
            test.error = error.what();
        else
            test.warnings.emplace_back(error.what());
    }
    stopped |= context.stop.stop_requested();
    // The arguments of a property belong to its one step, not to its start.
    const RunStatistics& statistics = test.statistics;
    const bool nothingRan = statistics.gaveUp == statistics.runs ||
                            (test.test.scripted && statistics.steps == 0 && statistics.endedEarly > 0);
    if (statistics.runs > 0 && nothingRan && !stopped && test.error.empty())
        test.error = "Nothing was checked: a filter rejected every value. Narrow its base generator instead.";
    if (statistics.runs > 0)
        countReachedLines(test, context.setup.settings);
    warnOfMissingCoverage(test, context.setup.settings);
    resolveFaultSites(test.statistics);
    warnOfMissedFaults(test);
    warnOfSkippedChecks(test);
    for (std::string& warning : statisticsWarnings(test.test, test.statistics))
        test.warnings.push_back(std::move(warning));
    if (!test.failures.empty())
        test.status = Status::Failed;
    else if (!test.error.empty())
        test.status = Status::Error;
    else
        test.status = stopped ? Status::Stopped : Status::Passed;
    return !stopped;
}

/// Returns true if a search that has found nothing is followed by one for bugs in a first use.
bool probesFirstUse(const TestContext& context, const TestReport& test)
{
    // Whoever asks for very few runs does not expect more.
    constexpr std::uint64_t leastRuns = 10;
    return test.statistics.runs >= leastRuns && !test.test.scripted && test.parameters.threads == 1 &&
           context.setup.usesWorkers() && context.setup.settings.shard.index == 1 && !context.stop.stop_requested();
}

void searchAndShrink(const TestContext& context, Publisher& publisher, TestRunner& runner)
{
    const auto shouldContinue = [&] { return publisher.test().failures.empty() || context.setup.settings.keepGoing; };
    FailurePipeline pipeline(context, publisher);
    replaySaved(context, publisher, pipeline);
    if (!shouldContinue())
        return;
    CorpusBuilder corpus(context.setup.settings.shard);
    if (context.setup.settings.corpusDirectory && publisher.test().parameters.guided) {
        publisher.enter(Stage::ReplayingSaved);
        if (std::optional<FoundFailure> failing = loadCorpus(context, runner, corpus, publisher.test()))
            pipeline.process(std::move(*failing));
        if (!shouldContinue())
            return;
    }

    SearchDriver search(context.setup, runner, context.test, publisher, std::move(corpus));
    bool workersHaveFailed = false;
    while (shouldContinue()) {
        if (publisher.snapshot.stage != Stage::Searching || publisher.test().statistics.runs == 0)
            publisher.enter(Stage::Searching);
        std::optional<SearchDriver::Hit> hit = search.next();
        if (!hit)
            break;
        const bool harmless = pipeline.isKnownToBeHarmless(*hit->execution.violation);
        pipeline.process(
            {.execution = std::move(hit->execution), .run = hit->run, .afterAnotherFailure = workersHaveFailed});
        workersHaveFailed = harmless;
        if (!harmless)
            search.restartWorkers();
    }
    // Each try needs a fresh worker, which would start the fixtures again.
    if (shouldContinue() && probesFirstUse(context, publisher.test()) && !runner.hasFixtures())
        if (std::optional<Execution> failing = findFirstUseFailure(context, publisher.test().parameters, runner))
            pipeline.process({.execution = std::move(*failing), .afterAnotherFailure = workersHaveFailed});
    if (const std::optional<Violation> violation = context.stop.stop_requested() ? std::nullopt : runner.endFixtures())
        throw Error(fixtureFailureText(*violation) + ". It was being destroyed after the last run.");
}

void requireCurrentSearch(const SearchParameters& parameters)
{
    if (parameters.search != currentSearch)
        throw Error("Another release of Whittle made this report, and its seed gives other runs in this one. "
                    "Its failures still replay. Run the test again to list its cases.");
}

SearchRequest singleRunRequest(std::uint32_t test, const SearchParameters& parameters, std::uint64_t run)
{
    return {.test = test,
            .parameters = parameters,
            .first = run,
            .count = 1,
            .stride = 1,
            .detail = SearchRequest::Detail::EveryRun,
            .near = {}};
}

} // namespace

Campaign::Campaign(Subject subject, Settings settings, SpecSupport specSupport)
    : subject_(std::move(subject)), settings_(std::move(settings)), specSupport_(specSupport)
{
}

Campaign::Campaign(const WhittleSuite& suite, Settings settings) : suite_(&suite), settings_(std::move(settings)) {}

RunSetup Campaign::setup() const
{
    return {subject_, suite_, settings_, specSupport_};
}

std::vector<TestInfo> Campaign::list(std::stop_token stop) const
{
    try {
        return TestRunner(setup(), stop).tests();
    } catch (const Interrupted&) {
        return {};
    }
}

std::vector<TestInfo> Campaign::choose(const std::vector<std::string>& tests, const std::stop_token& stop) const
{
    const std::vector<TestInfo> all = list(stop);
    std::vector<TestInfo> chosen;
    if (!stop.stop_requested())
        for (const std::uint32_t test : positionsOf(all, tests, subject_))
            chosen.push_back(all[test]);
    return chosen;
}

std::optional<std::string> Campaign::catalog(std::stop_token stop) const
{
    try {
        return TestRunner(setup(), stop).catalog();
    } catch (const Interrupted&) {
        return std::nullopt;
    }
}

Report Campaign::run(const std::vector<std::string>& tests, const Observer& observer, std::stop_token stop) const
{
    WorkerTemplates templates;
    WarmWorkers warmWorkers;
    RunSetup runSetup = setup();
    runSetup.warmWorkers = &warmWorkers;
    Publisher publisher(observer);
    publisher.snapshot.report = {
        .subject = subject_, .shard = settings_.shard, .keepGoing = settings_.keepGoing, .tests = {}};
    TestRunner runner(runSetup, stop);
    try {
        const std::vector<TestInfo> all = runner.tests();
        // Loading takes longer the more tests there are, so doing it for each test would take quadratic time.
        if (all.size() > manyTests)
            runSetup.templates = &templates;
        const std::string seed = drawSeed();
        for (const std::uint32_t test : positionsOf(all, tests, subject_)) {
            const TestContext context{runSetup, all, test, stop};
            const bool finished = reportOnTest(context, publisher, [&] {
                publisher.test().parameters = searchParametersFor(context.info(), settings_, seed);
                searchAndShrink(context, publisher, runner);
            });
            if (TestReport& report = publisher.test(); settings_.corpusDirectory && report.parameters.guided)
                saveCorpus(context, report);
            // A test may have damaged its worker, which must not affect the next test.
            runner.discardWorker();
            warmWorkers.idle.clear();
            if (observer.onTestEnded)
                observer.onTestEnded(publisher.test());
            if (!finished)
                break;
        }
    } catch (const Interrupted&) {
        publisher.snapshot.report.tests.clear();
    }
    publisher.enter(Stage::Done);
    return std::move(publisher.snapshot.report);
}

Trace Campaign::replay(const std::string& test, const Case& input, std::stop_token stop) const
{
    const RunSetup runSetup = setup();
    TestRunner runner(runSetup, stop, nullptr, Symbols::Yes);
    try {
        return runner
            .trace({.test = positionOf(runner.tests(), test, subject_), .input = input, .searchesSchedules = true})
            .trace;
    } catch (const Interrupted&) {
        Trace notRun;
        notRun.input = input;
        return notRun;
    }
}

Trace Campaign::replayPausing(const std::string& test, const Case& input, std::size_t number,
                              const std::function<void()>& pause) const
{
    RunSetup runSetup = setup();
    runSetup.settings.isolation = Isolation::InProcess;
    TestRunner runner(runSetup, {});
    bool paused = false;
    runner.beforeStep = [&](std::uint32_t step) {
        if (step != number || paused)
            return;
        paused = true;
        pause();
    };
    return runner.trace({positionOf(runner.tests(), test, subject_), input, {}}).trace;
}

void Campaign::readStates(const std::string& test, Trace& trace, Inspector& inspector, FrameRange frames,
                          std::stop_token stop) const
{
    if (!needsReading(trace, settings_.reading))
        return;
    const RunSetup runSetup = setup();
    TestRunner runner(runSetup, std::move(stop));
    try {
        const std::uint32_t position = positionOf(runner.tests(), test, subject_);
        readStatesOfTrace(trace, frames, settings_.reading, runner, position, inspector);
    } catch (const Interrupted&) {
        return;
    } catch (const Error&) {
        // The states keep their notes, and the verdict stands.
        return;
    }
}

void Campaign::readShrunkStates(TestReport& test, Inspector& inspector, const std::stop_token& stop) const
{
    for (Failure& failure : test.failures) {
        if (!needsReading(failure.shrunk, settings_.reading))
            continue;
        readStates(test.test.name, failure.shrunk, inspector, {}, stop);
        addStateHints(test.test, failure);
    }
}

void Campaign::readOriginalStates(TestReport& test, Inspector& inspector, const std::stop_token& stop) const
{
    for (Failure& failure : test.failures)
        readStates(test.test.name, failure.original, inspector, {}, stop);
}

std::filesystem::path Campaign::keepScratch(const std::string& test, const Case& input,
                                            const std::filesystem::path& parent, std::stop_token stop) const
{
    std::error_code error;
    std::filesystem::create_directories(parent, error);
    std::string folder = std::filesystem::absolute(parent) / "scratch-XXXXXX";
    if (!mkdtemp(folder.data()))
        throw Error(parent.string() + ": cannot make a folder there: " + std::generic_category().message(errno));
    // The run makes it again if it asks for one.
    std::filesystem::remove(folder, error);
    const RunSetup runSetup = setup();
    TestRunner runner(runSetup, std::move(stop));
    try {
        runner.trace({.test = positionOf(runner.tests(), test, subject_),
                      .input = input,
                      .capturing = {.statesBefore = 0, .detailsBefore = 0},
                      .keptScratch = folder});
    } catch (const Interrupted&) {
        runner.discardWorker();
    }
    return std::filesystem::exists(folder, error) ? folder : "";
}

Report Campaign::shrink(const std::string& test, const Case& input, const Observer& observer,
                        std::stop_token stop) const
{
    // A case may be flaky, and is given a few chances before it is said to pass.
    constexpr unsigned chances = 10;
    WarmWorkers warmWorkers;
    RunSetup runSetup = setup();
    runSetup.warmWorkers = &warmWorkers;
    Publisher publisher(observer);
    publisher.snapshot.report.subject = subject_;
    TestRunner runner(runSetup, stop);
    try {
        const TestContext context{runSetup, runner.tests(), positionOf(runner.tests(), test, subject_), stop};
        reportOnTest(context, publisher, [&] {
            publisher.test().parameters.seed = settings_.seed.value_or("");
            publisher.enter(Stage::Confirming);
            runner.discardWorker();
            TraceResult traced = traceUntilItFails(context, input, branchCount(input) > 0 ? 1 : chances);
            if (!traced.trace.violation && traced.trace.refusal)
                throw Error("the case is stale or wrong: " + traced.trace.refusal->message);
            if (traced.trace.violation)
                FailurePipeline(context, publisher).process(foundInTrace(std::move(traced)));
        });
    } catch (const Interrupted&) {
        TestReport& stopped = publisher.snapshot.report.tests.emplace_back();
        stopped.test.name = test;
        stopped.status = Status::Stopped;
    }
    publisher.enter(Stage::Done);
    return std::move(publisher.snapshot.report);
}

Trace Campaign::traceRun(const std::string& test, const SearchParameters& parameters, std::uint64_t run,
                         std::stop_token stop) const
{
    requireCurrentSearch(parameters);
    const RunSetup runSetup = setup();
    TestRunner runner(runSetup, stop, nullptr, Symbols::Yes);
    try {
        const std::uint32_t position = positionOf(runner.tests(), test, subject_);
        SearchReply reply = runner.search(singleRunRequest(position, parameters, run));
        return runner.trace({.test = position, .input = std::move(reply.last.tape)}).trace;
    } catch (const Interrupted&) {
        return {};
    }
}

Trace Campaign::traceKept(const std::string& test, const SearchParameters& parameters, CorpusPrefix prefix,
                          std::stop_token stop) const
{
    if (prefix.index >= parameters.corpus.cases.size())
        throw Error("The report does not hold the case that reached this line. Run the test again.");
    const RunSetup runSetup = setup();
    TestRunner runner(runSetup, stop, nullptr, Symbols::Yes);
    try {
        const std::uint32_t position = positionOf(runner.tests(), test, subject_);
        const std::size_t commands = runner.tests()[position].commands.size();
        return runner.trace({position, unpackTape(parameters.corpus.cases[prefix.index]->tape, commands, prefix.steps)})
            .trace;
    } catch (const Interrupted&) {
        return {};
    }
}

void Campaign::visitRuns(const std::string& test, const SearchParameters& parameters, std::uint64_t count,
                         const std::function<bool(const RunSummary&)>& visit, std::stop_token stop) const
{
    requireCurrentSearch(parameters);
    const RunSetup runSetup = setup();
    TestRunner runner(runSetup, stop);
    try {
        const std::uint32_t position = positionOf(runner.tests(), test, subject_);
        for (std::uint64_t i = 0; i < count; ++i) {
            const std::uint64_t run = settings_.shard.index + i * settings_.shard.count;
            SearchReply reply = runner.search(singleRunRequest(position, parameters, run));
            if (stop.stop_requested() || !visit({run, std::move(reply.statistics), std::move(reply.last.violation)}))
                return;
        }
    } catch (const Interrupted&) {
        return;
    }
}

} // namespace whittle::engine
