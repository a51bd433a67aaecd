#include "worker/request_handler.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "execute/plugin.hpp"
#include "search/fault_search.hpp"
#include "search/guided/guided_step_source.hpp"
#include "search/nearby_step_source.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// Histograms and timings cost more than a step does, so after the first runs only a sample of runs has them.
StatisticsCounter::Arguments samplingOf(std::uint64_t run)
{
    constexpr std::uint64_t allUpTo = 200;
    constexpr std::uint64_t oneIn = 64;
    return run <= allUpTo || mixHash(run, 0) % oneIn == 0 ? StatisticsCounter::Arguments::Counted
                                                          : StatisticsCounter::Arguments::Skipped;
}

template <class TapeOrCase>
bool hasBranches(const TapeOrCase& input)
{
    return std::ranges::any_of(input.steps, [](const auto& step) { return step.thread != 0; });
}

template <class TapeOrCase>
bool needsPlayer(const TapeOrCase& input, const TestInfo& test)
{
    return hasBranches(input) || (input.scheduled && !test.scheduledModules.empty());
}

/// The addresses of a concurrent case depend on the timing, so it never has a fixed heap.
template <class TapeOrCase>
HeapLayout heapOf(const TapeOrCase& input)
{
    return hasBranches(input) || input.scheduled ? HeapLayout::System : input.heap;
}

/// A search near a tape uses the kinds of faults that the tape has.
std::optional<FaultGroups> faultsToSearch(const SearchRequest& request, const TestInfo& test)
{
    FaultGroups asked = request.parameters.faults;
    if (request.near)
        for (const TapeStep& step : request.near->steps)
            asked = asked | groupOf(step.fault.kind);
    const bool isWanted = request.near ? hasFaults(*request.near) : getsFaults(test, asked);
    return isWanted && request.parameters.threads == 1 && test.faultObstacle.empty() ? std::optional(asked)
                                                                                     : std::nullopt;
}

void countConcurrentRun(RunStatistics& statistics, const ConcurrentPlayer& player, const Instance& instance)
{
    statistics.undecided += player.undecided && !instance.violation ? 1 : 0;
    statistics.schedules += instance.journal().schedules;
    statistics.runsWithConflicts += player.sawConflicts || player.ranFreely ? 1 : 0;
    statistics.freeRuns += player.ranFreely ? 1 : 0;
}

/// Records what the instance's instrumented code and hints do while this lives, if the test has any.
class InstanceRecording {
public:
    InstanceRecording(Instance& instance, CoverageRecorder::Mode mode, std::optional<std::uint64_t> epoch = {})
        : instance_(instance)
    {
        if (mode == CoverageRecorder::Mode::Off || !hasFeatures(instance.info()))
            return;
        instance.coverage = &recording_.emplace(instance.journal(), instance.info(), epoch).recorder();
        instance.coverage->setMode(mode);
    }
    InstanceRecording(const InstanceRecording&) = delete;
    ~InstanceRecording() { instance_.coverage = nullptr; }

private:
    Instance& instance_;
    std::optional<CoverageRecording> recording_;
};

} // namespace

std::shared_ptr<const WhittleSuite> loadSubject(const Subject& subject, SpecSupport specSupport)
{
    if (!subject.spec.empty() && !specSupport.makeSuite)
        throw Error(subject.spec.string() + ": a spec's properties run only in a worker process");
    const WhittleSuite& plugin = loadPlugin(subject.plugin);
    if (!subject.spec.empty())
        return specSupport.makeSuite(plugin, subject);
    return {std::shared_ptr<void>(), &plugin};
}

RequestHandler::RequestHandler(std::shared_ptr<const WhittleSuite> suite, Journal& journal, SpecSupport specSupport)
    : suite_(std::move(suite)), tests_(describeSuite(*suite_)), journal_(journal), specSupport_(specSupport)
{
}

Reply RequestHandler::answer(const Request& request, const TraceSink& sink)
{
    journal_.sutSteps = 0;
    journal_.observationCount = 0;
    lingering_.count(concurrent_.threadCount());
    if (const auto* searching = std::get_if<SearchRequest>(&request))
        return searching->adopted ? adopt(*searching) : search(*searching);
    if (const auto* replaying = std::get_if<ReplayRequest>(&request))
        return replay(*replaying);
    if (const auto* tracing = std::get_if<TraceRequest>(&request))
        return trace(*tracing, sink);
    return catalog();
}

CatalogReply RequestHandler::catalog() const
{
    if (!specSupport_.describeCatalog)
        throw Error("cannot find the whittle-worker program, which a spec needs; set WHITTLE_WORKER to its path");
    return {specSupport_.describeCatalog(*suite_)};
}

Instance& RequestHandler::instanceOf(std::uint32_t test, HeapLayout heap)
{
    if (!instance_ || &instance_->info() != &tests_.at(test)) {
        instance_.reset();
        instance_ = std::make_unique<Instance>(*suite_->tests[test], tests_.at(test), journal_);
    }
    instance_->useHeap(heap);
    instance_->ignoreInvariant(std::nullopt);
    instance_->keepScratchIn({});
    return *instance_;
}

ConcurrentPlayer& RequestHandler::playerFor(const Instance& instance)
{
    requireConcurrent(instance.info());
    if (!instance.table().concurrency)
        throw Error("test " + inQuotes(instance.info().name) + " cannot run on several threads: its plugin lacks them");
    return concurrent_;
}

Execution RequestHandler::lastExecution() const
{
    return {.tape = readTape(journal_, instance_->info()),
            .violation = instance_->violation,
            .blocked = {},
            .steps = journal_.sutSteps};
}

void RequestHandler::awaitLateChecks()
{
    if (!instance_->violation && !journal_.stopped())
        lingering_.await(concurrent_.threadCount(), journal_.failedCheck);
    instance_->takeFailedCheck();
}

SearchParameters RequestHandler::withKnownCorpus(const SearchRequest& request)
{
    if (request.casesKnown < corpus_.cases.size())
        pool_ = {};
    corpus_.cases.resize(std::min(corpus_.cases.size(), request.casesKnown));
    SearchParameters parameters = request.parameters;
    corpus_.cases.insert(corpus_.cases.end(), parameters.corpus.cases.begin(), parameters.corpus.cases.end());
    parameters.corpus = corpus_;
    return parameters;
}

void RequestHandler::collectFind(std::vector<KeptCase>& finds, std::uint64_t run) const
{
    std::vector<Feature> features = instance_->coverage->takeFeatures();
    // Cases that grew from a failing one would only fail again.
    if (instance_->violation)
        std::erase_if(features, [](const Feature& feature) { return feature.guides(); });
    if (features.empty())
        return;
    const std::uint32_t steps = std::ranges::max(features, {}, &Feature::step).step;
    KeptCase& find = finds.emplace_back(KeptCase{.tape = {}, .features = std::move(features), .run = run});
    // The corpus holds no faults, so the features of an error path are only counted.
    if (journal_.choiceCount + journal_.stepCount <= limits::keptChoices && journal_.faultCount == 0)
        find.tape = packTape(readTape(journal_, instance_->info()), steps);
}

SearchReply RequestHandler::adopt(const SearchRequest& request)
{
    Instance& instance = instanceOf(request.test, HeapLayout::System);
    const InstanceRecording recording(instance, CoverageRecorder::Mode::Features, request.epoch);
    withKnownCorpus(request);
    TapeStepSource source(instance, *request.adopted);
    play(source);
    SearchReply reply{.statistics = {}, .last = lastExecution()};
    if (instance.coverage)
        collectFind(reply.finds, 0);
    return reply;
}

SearchReply RequestHandler::search(const SearchRequest& request)
{
    using Mode = CoverageRecorder::Mode;
    Instance& instance = instanceOf(request.test, request.heap);
    const SearchParameters parameters = withKnownCorpus(request);
    ConcurrentPlayer* player = parameters.threads > 1 && !request.near ? &playerFor(instance) : nullptr;
    const bool everyRun = request.detail == SearchRequest::Detail::EveryRun;
    const bool records = request.epoch != 0 || parameters.guided;
    const InstanceRecording recording(instance, records ? Mode::Features : Mode::Off, request.epoch);
    StatisticsCounter counter(instance.info());

    // The search strategy is chosen here.
    std::unique_ptr<RandomStepSource> source;
    if (request.near)
        source = std::make_unique<NearbyStepSource>(instance, parameters, counter, *request.near);
    else if (parameters.guided && instance.coverage)
        source = std::make_unique<GuidedStepSource>(instance, parameters, counter, pool_, *instance.coverage);
    else
        source = std::make_unique<RandomStepSource>(instance, parameters, counter);

    std::optional<FaultSearch> faults;
    if (const std::optional<FaultGroups> asked = faultsToSearch(request, instance.info()))
        faults.emplace(instance, *asked);

    std::vector<KeptCase> finds;
    const PlayOptions options;
    instance.beginCase();
    for (std::uint64_t i = 0; i < request.count && !instance.violation && !journal_.stopped(); ++i) {
        const std::uint64_t run = request.first + i * request.stride;
        source->beginRun(run, everyRun ? StatisticsCounter::Arguments::Counted : samplingOf(run));
        PlayResult played = PlayResult::Ran;
        do {
            if (faults)
                faults->beginSurvey();
            played =
                player ? player->play(*source, options, {.seed = source->random().next(), .policy = parameters.policy})
                       : play(*source, options);
            if (instance.coverage)
                collectFind(finds, run);
        } while (played == PlayResult::Ran && !instance.violation && source->tryAgain());
        if (played == PlayResult::Stopped && !instance.violation)
            break;
        source->endRun();
        if (player)
            countConcurrentRun(counter.statistics(), *player, instance);
        if (faults && played == PlayResult::Ran && !instance.violation)
            faults->tryFaults(source->random(), [&] {
                counter.statistics().faultedCases += journal_.faultCount > 0 ? 1 : 0;
                if (instance.coverage)
                    collectFind(finds, run);
            });
    }
    awaitLateChecks();

    SearchReply reply{counter.take(), instance.violation || everyRun ? lastExecution() : Execution{}, std::move(finds)};
    reply.last.steps = journal_.sutSteps;
    if (faults && everyRun && !instance.violation)
        reply.last.tape = faults->cleanTape();
    if (faults)
        reply.statistics.faultSites = instance.injector().takeSites();
    if (request.epoch == 0)
        reply.finds.clear();
    if (request.near)
        reply.statistics.commands.clear();
    return reply;
}

/// What a library does only on first use would shift the numbers of its calls. A search meets that in the case without
/// faults, which it runs first, and so a fresh worker does the same.
template <class Source, class TapeOrCase>
void RequestHandler::warmUpFor(const TapeOrCase& input)
{
    if (!hasFaults(input) || hasBranches(input) || !warmTests_.insert(&instance_->info()).second)
        return;
    TapeOrCase clean = input;
    for (auto& step : clean.steps)
        step.fault = {};
    Source source(*instance_, clean);
    play(source);
}

Execution RequestHandler::replay(const ReplayRequest& request)
{
    const Tape& tape = request.tape;
    TapeStepSource source(instanceOf(request.test, heapOf(tape)), tape);
    warmUpFor<TapeStepSource>(tape);
    instance_->ignoreInvariant(request.ignoredInvariant);
    const InstanceRecording recording(*instance_, request.observed ? CoverageRecorder::Mode::Observations
                                                                   : CoverageRecorder::Mode::Off);
    if (needsPlayer(tape, instance_->info()))
        playerFor(*instance_)
            .play(source, {},
                  {.purpose = ConcurrentPlayer::Purpose::Shrink,
                   .scheduled = tape.scheduled,
                   .schedule = tape.schedule,
                   .otherSchedules = request.otherSchedules});
    else
        play(source, {.mode = request.mode});
    awaitLateChecks();
    Execution execution = lastExecution();
    execution.blocked = std::move(source.blocked);
    execution.observations = readObservations(journal_, instance_->info());
    return execution;
}

TraceReply RequestHandler::trace(const TraceRequest& request, const TraceSink& sink)
{
    Instance& instance =
        instanceOf(request.test, std::visit([](const auto& input) { return heapOf(input); }, request.input));
    if (const Tape* tape = std::get_if<Tape>(&request.input))
        warmUpFor<TapeStepSource>(*tape);
    else
        warmUpFor<CaseStepSource>(std::get<Case>(request.input));
    instance.keepScratchIn(request.keptScratch);
    const InstanceRecording recording(instance, CoverageRecorder::Mode::Observations);
    const auto run = [&](StepSource& source, const auto& input) {
        Tracer tracer(instance, sink, readObject, input.steps.size(), request.capturing);
        const PlayOptions options{.tracer = &tracer, .beforeStep = beforeStep};
        TraceReply reply;
        if (needsPlayer(input, instance.info())) {
            playerFor(instance).play(source, options,
                                     {ConcurrentPlayer::Purpose::Replay, input.scheduled, input.schedule});
            reply.linearization = concurrent_.linearization;
            reply.finalSut = concurrent_.finalSut;
        } else {
            play(source, options);
        }
        awaitLateChecks();
        reply.execution = lastExecution();
        reply.execution.observations = readObservations(journal_, instance.info());
        reply.execution.threadEvents = readThreadEvents(journal_, instance.info());
        reply.execution.failedCalls = readFailedCalls(journal_);
        reply.refusal = source.refusal;
        return reply;
    };
    if (const Tape* tape = std::get_if<Tape>(&request.input)) {
        TapeStepSource source(instance, *tape);
        return run(source, *tape);
    }
    const Case& input = std::get<Case>(request.input);
    CaseStepSource source(instance, input);
    TraceReply reply = run(source, input);
    if (!reply.execution.violation && !reply.refusal && instance.info().scheduledModules.empty() &&
        !std::ranges::all_of(input.schedule, &Switch::isAtMark))
        reply.refusal = {
            Refusal::Kind::Stale, 0,
            "it passed, but its schedule was not followed. That needs a build with $(whittle flags threads)"};
    // On another heap, a pass does not show that the bug is fixed.
    if (!reply.execution.violation && !reply.refusal && reply.execution.tape.heap != heapOf(input))
        reply.refusal = {Refusal::Kind::Stale, 0,
                         "it passed, but not on the fixed heap that it names. That needs a build with no sanitizer, "
                         "and the whittle-worker program; WHITTLE_WORKER may give its path"};
    return reply;
}

} // namespace whittle::engine
