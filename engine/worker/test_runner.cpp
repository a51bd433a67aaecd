#include "worker/test_runner.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "execute/plugin.hpp"
#include "execute/reported_violation.hpp"
#include "process/code_map.hpp"
#include "process/interleaving_builder.hpp"
#include "process/symbols.hpp"
#include "process/working_directory.hpp"
#include "search/statistics_counter.hpp"
#include "worker/trace_builder.hpp"
#include "worker/worker_main.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

[[noreturn]] void throwDiedLoading(const Subject& subject, const WorkerProcess& worker, const ProcessExit& ended)
{
    const Journal& journal = worker.journal();
    // No guard saw the end, so the program died before it could load anything.
    if (journal.ending.known == 0 && !worker.preloaded().empty())
        throw Error(cannotPreloadText(subject.plugin, worker.preloaded()));
    constexpr std::size_t shownOutput = 300;
    Violation violation;
    diagnoseExit(violation, journal, ended);
    std::string output = ended.output.substr(ended.output.size() - std::min(ended.output.size(), shownOutput));
    output.erase(output.find_last_not_of('\n') + 1);
    throw Error(subject.plugin.string() + ": while it was loading, the plugin " + printable(violation.message) +
                ". Look at its static constructors and the blocks that define its tests" +
                (output.empty() ? "" : ". It printed: " + printable(output)));
}

/// Completes the trace of a concurrent case whose worker died before it could send the frames of the branches.
void addCallsBeforeDeath(Trace& trace, const decltype(Journal::ticks)& ticks)
{
    if (!trace.violation || trace.violation->where != concurrentCalls)
        return;
    std::array<std::size_t, limits::threads + 1> seen{};
    for (std::size_t number = 1; number < trace.frames.size() && number <= trace.input.steps.size(); ++number) {
        const std::size_t thread = trace.input.steps[number - 1].thread;
        if (thread == 0 || thread > limits::threads || seen[thread] >= limits::branchSteps)
            continue;
        const Journal::Ticks call = ticks[thread][seen[thread]++];
        trace.frames[number].began = call.began;
        trace.frames[number].ended = call.ended;
    }
    // Scheduled threads run one at a time, so the last event is in the call that crashed.
    if (trace.violation->kind == ViolationKind::Crash && !trace.interleaving.empty() &&
        trace.interleaving.back().step > 0)
        trace.violation->step = trace.interleaving.back().step;
}

template <class Wanted>
Wanted& expect(Reply& reply)
{
    if (const auto* error = std::get_if<ErrorReply>(&reply))
        throw Error(error->message);
    if (!std::holds_alternative<Wanted>(reply))
        throw Error("a worker gave an answer that does not fit the question");
    return std::get<Wanted>(reply);
}

} // namespace

TestRunner::TestRunner(const RunSetup& setup, std::stop_token stopToken, const std::vector<TestInfo>* expected,
                       Symbols symbols)
    : stop(std::move(stopToken)), timeout(setup.settings.stepTimeout), setup_(setup), symbols_(symbols),
      tests_(expected)
{
}

const std::vector<TestInfo>& TestRunner::tests()
{
    if (!tests_)
        connect();
    return *tests_;
}

void TestRunner::discardWorker()
{
    worker_.reset();
    wantsFreshWorker_ = true;
}

std::optional<Violation> TestRunner::endFixtures()
{
    if (!hasFixtures() || isAsking_)
        return std::nullopt;
    const std::unique_ptr<WorkerProcess> worker = std::move(worker_);
    const ProcessExit ended = worker->finish();
    const Journal& journal = worker->journal();
    if (journal.failedCheck.pending())
        return recordedCheck(journal, {});
    if (journal.phase != WHITTLE_PHASE_FIXTURE)
        return std::nullopt;
    Violation violation;
    diagnoseExit(violation, journal, ended);
    return violation;
}

void TestRunner::lendWorker()
{
    if (!setup_.warmWorkers || !hasFixtures() || isAsking_)
        return;
    const std::scoped_lock lock(setup_.warmWorkers->mutex);
    setup_.warmWorkers->idle.push_back(std::move(worker_));
}

void TestRunner::borrowWorker()
{
    if (worker_ || wantsFreshWorker_ || !setup_.warmWorkers || !tests_)
        return;
    const std::scoped_lock lock(setup_.warmWorkers->mutex);
    if (std::vector<std::unique_ptr<WorkerProcess>>& idle = setup_.warmWorkers->idle; !idle.empty()) {
        worker_ = std::move(idle.back());
        idle.pop_back();
    }
}

bool TestRunner::startsFresh()
{
    borrowWorker();
    return setup_.usesWorkers() && !worker_;
}

void TestRunner::connect()
{
    borrowWorker();
    if (worker_ || handler_)
        return;
    if (!setup_.suite)
        checkPluginFile(setup_.subject.plugin);
    if (!setup_.usesWorkers()) {
        const SutDirectoryScope directory(sutDirectory_);
        journal_.emplace();
        handler_.emplace(setup_.suite ? std::shared_ptr<const WhittleSuite>(std::shared_ptr<void>(), setup_.suite)
                                      : loadSubject(setup_.subject, setup_.specSupport),
                         **journal_, setup_.specSupport);
        if (!tests_)
            tests_ = &(foundTests_ = handler_->tests());
        return;
    }
    if (!copyWorker())
        load(worker_, workerOptions());
    wantsFreshWorker_ = false;
}

WorkerOptions TestRunner::workerOptions() const
{
    return {setup_.subject, setup_.settings.memoryLimitMiB, symbols_,
            [](const Subject& subject, std::uint64_t limit) { return Worker(limit).serve(subject, {}); }};
}

void TestRunner::load(std::unique_ptr<WorkerProcess>& worker, const WorkerOptions& options)
{
    // A short step timeout says nothing about how long a large plugin takes to load.
    constexpr Seconds leastToLoad{5};
    worker = std::make_unique<WorkerProcess>(options);
    try {
        WorkerProcess::Event event = worker->waitForEvent(std::max(setup_.settings.stepTimeout, leastToLoad), stop);
        if (std::holds_alternative<WorkerProcess::Stopped>(event))
            throw Interrupted{};
        if (const ProcessExit* ended = std::get_if<ProcessExit>(&event))
            throwDiedLoading(setup_.subject, *worker, *ended);
        auto& found = expect<std::vector<TestInfo>>(std::get<Reply>(event));
        // Seeds and weights may be computed at load time, so only the names that give a tape its meaning must match.
        const auto sameCommands = [](const TestInfo& left, const TestInfo& right) {
            return left.name == right.name &&
                   std::ranges::equal(left.commands, right.commands, {}, &CommandInfo::name, &CommandInfo::name);
        };
        if (tests_ && !std::ranges::equal(*tests_, found, sameCommands))
            throw Error(setup_.subject.plugin.string() + ": the plugin changed while its tests ran. Run them again");
        if (!tests_)
            tests_ = &(foundTests_ = std::move(found));
    } catch (...) {
        worker.reset();
        throw;
    }
}

WorkerProcess* TestRunner::workerTemplate()
{
    // Checking whether it can be a template reads the plugin's file, which may be large.
    constexpr Seconds patience{30};
    const std::scoped_lock lock(setup_.templates->mutex);
    const auto [entry, isNew] = setup_.templates->bySymbols.try_emplace(symbols_);
    std::unique_ptr<WorkerProcess>& worker = entry->second;
    if (isNew) {
        WorkerOptions options = workerOptions();
        options.isTemplate = true;
        load(worker, options);
        worker->send(TemplateRequest{});
        const WorkerProcess::Event event = worker->waitForEvent(patience, stop);
        const auto* reply = std::get_if<TemplateReply>(std::get_if<Reply>(&event));
        if (!reply || !reply->accepted)
            worker.reset();
    }
    return worker.get();
}

bool TestRunner::copyWorker()
{
    WorkerOptions options = workerOptions();
    options.original = setup_.templates ? workerTemplate() : nullptr;
    try {
        if (options.original)
            worker_ = std::make_unique<WorkerProcess>(options);
    } catch (const Error&) {
        return false;
    }
    return worker_ != nullptr;
}

SearchRequest TestRunner::withoutKnownCases(SearchRequest request)
{
    auto& known = (worker_ ? worker_->corpus : handlersCorpus_).cases;
    auto& cases = request.parameters.corpus.cases;
    const auto [firstUnknown, firstStale] = std::ranges::mismatch(cases, known);
    request.casesKnown = static_cast<std::size_t>(firstUnknown - cases.begin());
    known.erase(firstStale, known.end());
    cases.erase(cases.begin(), firstUnknown);
    known.insert(known.end(), cases.begin(), cases.end());
    return request;
}

std::variant<Reply, TestRunner::WorkerFailure> TestRunner::ask(const Request& request, std::uint32_t test,
                                                               const EventSink& sink)
{
    if (stop.stop_requested())
        throw Interrupted{};
    // The exception of a check on one of the SUT's threads may end the worker at any moment, in an innocent case.
    if (worker_ && worker_->journal().failedCheck.failedOnOtherThread != 0 && !worker_->journal().failedCheck.pending())
        worker_.reset();
    connect();
    if (handler_) {
        const SutDirectoryScope directory(sutDirectory_);
        (*journal_)->stop = 0;
        const std::stop_callback onStop(stop, [&] { (*journal_)->stop = 1; });
        handler_->beforeStep = beforeStep;
        handler_->readObject = readObject;
        const auto* search = std::get_if<SearchRequest>(&request);
        return handler_->answer(search ? Request(withoutKnownCases(*search)) : request,
                                [&](const TraceEvent& event) { sink(event, {}); });
    }
    const auto* search = std::get_if<SearchRequest>(&request);
    worker_->send(search ? Request(withoutKnownCases(*search)) : request);
    isAsking_ = true;
    for (;;) {
        WorkerProcess::Event event = worker_->waitForEvent(timeout, stop);
        if (Reply* reply = std::get_if<Reply>(&event)) {
            if (const auto* query = std::get_if<ObjectQuery>(reply); query && readObject) {
                worker_->answer(readObject(*query));
                continue;
            }
            const auto* traceEvent = std::get_if<TraceEvent>(reply);
            if (!traceEvent || !sink) {
                isAsking_ = false;
                return std::move(*reply);
            }
            const bool done = traceEvent->kind == TraceEvent::Kind::Done;
            if (!sink(*traceEvent, done ? worker_->takeOutput() : "")) {
                worker_.reset();
                return TraceReply{};
            }
            if (done)
                worker_->acknowledge();
            continue;
        }
        WorkerFailure failure;
        if (ProcessExit* ended = std::get_if<ProcessExit>(&event)) {
            const Journal& journal = worker_->journal();
            const TestInfo none;
            const TestInfo& info = test < tests_->size() ? (*tests_)[test] : none;
            failure.execution.tape = readTape(journal, info);
            failure.execution.violation = locateViolation(journal, info);
            failure.execution.steps = journal.sutSteps;
            if (!search)
                failure.execution.observations = readObservations(journal, info);
            failure.execution.threadEvents = readThreadEvents(journal, info);
            failure.execution.failedCalls = readFailedCalls(journal);
            failure.ticks = journal.ticks;
            failure.schedules = journal.schedules;
            failure.run = journal.run;
            diagnoseExit(*failure.execution.violation, journal, *ended);
            addCrashOrigin(*failure.execution.violation, journal);
            if (std::optional<Violation> check = checkBeforeDeath(journal, info))
                failure.execution.violation = std::move(check);
            failure.output = std::move(ended->output);
        }
        worker_.reset();
        if (!failure.execution.violation)
            throw Interrupted{};
        return failure;
    }
}

/// Finds the origin of a violation, and keeps its stack only for a trace with symbols.
void TestRunner::identify(Execution& execution) const
{
    if (!execution.violation)
        return;
    Violation& violation = *execution.violation;
    // In this process, the threads may be the engine's or the caller's own.
    violation.origin.multithreaded &= setup_.usesWorkers();
    locateOrigin(violation);
    // With no line numbers, the stack of an exception says no more than its message.
    const bool useful = violation.kind != ViolationKind::Exception || !violation.place.file.empty();
    violation.stack = symbols_ == Symbols::Yes && useful ? symbolise(violation.stack) : std::vector<StackFrame>();
}

SearchReply TestRunner::search(const SearchRequest& request)
{
    std::variant<Reply, WorkerFailure> answer = ask(request, request.test);
    if (Reply* reply = std::get_if<Reply>(&answer)) {
        SearchReply& finished = expect<SearchReply>(*reply);
        identify(finished.last);
        return std::move(finished);
    }

    WorkerFailure& failure = std::get<WorkerFailure>(answer);
    SearchReply reply{statisticsOf(tests_->at(request.test), failure.execution.tape), std::move(failure.execution)};
    reply.statistics.schedules = failure.schedules;
    reply.statistics.runsWithConflicts = failure.schedules > 0 ? 1 : 0;
    identify(reply.last);
    SearchRequest before = request;
    before.count = std::min((std::max(failure.run, request.first) - request.first) / request.stride, request.count - 1);
    // The counts of the earlier runs died with the worker. Running those again is cheaper than sharing every count.
    if (before.count > 0 && !request.near) {
        try {
            answer = ask(before, request.test);
            if (Reply* again = std::get_if<Reply>(&answer)) {
                merge(reply.statistics, expect<SearchReply>(*again).statistics);
                reply.finds = std::move(expect<SearchReply>(*again).finds);
            }
        } catch (const Interrupted&) {
            worker_.reset();
        }
    }
    reply.statistics.runs = before.count + 1;
    return reply;
}

Execution TestRunner::replay(const ReplayRequest& request)
{
    std::variant<Reply, WorkerFailure> answer = ask(request, request.test);
    if (stop.stop_requested())
        throw Interrupted{};
    Reply* reply = std::get_if<Reply>(&answer);
    Execution& execution = reply ? expect<Execution>(*reply) : std::get<WorkerFailure>(answer).execution;
    identify(execution);
    return std::move(execution);
}

std::string TestRunner::catalog()
{
    std::variant<Reply, WorkerFailure> answer = ask(CatalogRequest{}, UINT32_MAX);
    if (const auto* failure = std::get_if<WorkerFailure>(&answer))
        throw Error(setup_.subject.plugin.string() + ": while its bindings were read, the plugin " +
                    printable(failure->execution.violation->message));
    return std::move(expect<CatalogReply>(std::get<Reply>(answer)).json);
}

TraceResult TestRunner::traceOnce(const TraceRequest& request, const Violation* knownHang)
{
    TraceBuilder builder(tests().at(request.test), std::get_if<Case>(&request.input));
    bool reachedHang = false;
    const EventSink sink = [&](const TraceEvent& event, const std::string& output) {
        builder.add(event, output);
        reachedHang = knownHang && event.number == std::get<Tape>(request.input).steps.size();
        return !reachedHang;
    };
    std::variant<Reply, WorkerFailure> answer = ask(request, request.test, sink);
    if (stop.stop_requested())
        throw Interrupted{};
    TraceReply ending;
    if (Reply* reply = std::get_if<Reply>(&answer)) {
        ending = std::move(expect<TraceReply>(*reply));
        builder.addOutput(worker_ ? worker_->takeOutput() : "");
    } else {
        ending.execution = std::move(std::get<WorkerFailure>(answer).execution);
        builder.addOutput(std::get<WorkerFailure>(answer).output);
    }
    identify(ending.execution);
    if (reachedHang)
        ending.execution = {.tape = std::get<Tape>(request.input), .violation = *knownHang, .blocked = {}};
    Trace trace = builder.finish(ending);
    if (symbols_ == Symbols::Yes && !ending.execution.tape.concurrent())
        addLinesRun(trace, tests().at(request.test), ending.execution.observations);
    if (symbols_ == Symbols::Yes)
        trace.interleaving = buildInterleaving(ending.execution.threadEvents, tests().at(request.test));
    if (const auto* failure = std::get_if<WorkerFailure>(&answer))
        addCallsBeforeDeath(trace, failure->ticks);
    trace.failedCalls = std::move(ending.execution.failedCalls);
    for (FailedCall& call : trace.failedCalls)
        call.stack = symbols_ == Symbols::Yes ? symbolise(call.stack) : std::vector<StackFrame>();
    ending.execution.observations = {};
    ending.execution.threadEvents = {};
    return {.trace = std::move(trace), .execution = std::move(ending.execution), .showViolation = {}};
}

TraceResult TestRunner::traceUntilHang(std::uint32_t test, const Tape& tape, const Violation& hang)
{
    return traceOnce({.test = test, .input = tape}, &hang);
}

std::optional<Tape> TestRunner::findFailingSchedule(const TraceRequest& request, Tape passed)
{
    constexpr unsigned schedules = 5000;
    if (!request.searchesSchedules || !passed.concurrent() || tests().at(request.test).scheduledModules.empty())
        return std::nullopt;
    passed.scheduled = true;
    std::erase_if(passed.schedule, [](const Switch& change) { return change.isAtMark(); });
    Execution execution = replay({.test = request.test, .tape = std::move(passed), .otherSchedules = schedules});
    return execution.violation ? std::optional(std::move(execution.tape)) : std::nullopt;
}

TraceResult TestRunner::trace(TraceRequest request)
{
    TraceResult traced = traceOnce(request);
    if (std::optional<Tape> failing =
            traced.trace.passed() ? findFailingSchedule(request, traced.execution.tape) : std::nullopt) {
        if (Case* input = std::get_if<Case>(&request.input)) {
            input->scheduled = failing->scheduled;
            input->schedule = failing->schedule;
        } else {
            request.input = std::move(*failing);
        }
        traced = traceOnce(request);
    }
    std::optional<Violation> showViolation;
    // If showing a value failed, trace again and capture less from that step on: first no states, then no text either.
    for (std::uint32_t* before : {&request.capturing.statesBefore, &request.capturing.detailsBefore}) {
        if (!traced.trace.violation || traced.trace.violation->phase != Phase::Show)
            break;
        showViolation = traced.trace.violation;
        *before = traced.execution.tape.concurrent() ? 0 : showViolation->step;
        traced = traceOnce(request);
    }
    if (showViolation && showViolation->step < traced.trace.frames.size() &&
        !traced.trace.frames[showViolation->step].sut)
        traced.trace.frames[showViolation->step].sut =
            Value::textual(Value::Kind::Opaque, "showing this " + showViolation->message);
    traced.showViolation = std::move(showViolation);
    return traced;
}

} // namespace whittle::engine
