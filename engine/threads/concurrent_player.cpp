#include "threads/concurrent_player.hpp"

#include "core/display/text.hpp"
#include "threads/instrumented/hook_handlers.hpp"

#include <deque>

namespace whittle::engine {
namespace {

constexpr std::uint64_t checkBudget = 1'000'000;

/// The most attempts of each kind, indexed by Purpose.
constexpr std::array<unsigned, 3> freeRepeats{12, 400, 4000};
constexpr std::array<unsigned, 3> plannedSchedules{0, 200, 2000};
constexpr std::array<unsigned, 3> inventedSchedules{0, 40, 400};

Violation notLinearizableViolation(const Instance& instance, const Linearization& verdict,
                                   const std::optional<Violation>& mismatch)
{
    Violation violation = mismatch.value_or(Violation{});
    const Journal& journal = instance.journal();
    const std::string detail = violation.message;
    violation.kind = ViolationKind::NotLinearizable;
    violation.cause.clear();
    if (verdict.stuck == 0) {
        violation.step = journal.stepCount;
        violation.message = "no order of the concurrent calls explains the final state: " + detail;
        return violation;
    }
    violation.step = verdict.stuck;
    violation.where = instance.info().commands[journal.steps[verdict.stuck - 1].command].name;
    violation.message = "no order of the concurrent calls explains this result";
    if (!verdict.possible.empty()) {
        violation.expected = joined(verdict.possible, " or ");
        violation.message += ": expected " + violation.expected + ", got " + violation.actual;
    } else if (!detail.empty()) {
        violation.message += ": " + detail;
    }
    return violation;
}

} // namespace

PlayResult ConcurrentPlayer::play(StepSource& source, const PlayOptions& options, const Request& request)
{
    const TestInfo& test = source.instance().info();
    random_ = Random(request.seed);
    undecided = sawConflicts = ranFreely = false;
    ends_.beginCase(test);
    source.instance().journal().schedules = 0;

    // A case that was found among marks, or on free threads, is replayed in that way.
    const bool isInstrumented = !test.scheduledModules.empty() &&
                                std::ranges::none_of(request.schedule, &Switch::isAtMark) &&
                                (request.scheduled || request.purpose == Purpose::Search);
    return isInstrumented ? playInstrumented(source, options, request) : playWithMarks(source, options, request);
}

PlayResult ConcurrentPlayer::playInstrumented(StepSource& source, const PlayOptions& options, const Request& request)
{
    Instance& instance = source.instance();
    Journal& journal = instance.journal();
    if (hookedModules_.size() != instance.info().scheduledModules.size()) {
        hookedModules_ = installThreadHandlers();
        hookedModules_.resize(std::min(hookedModules_.size(), instance.info().scheduledModules.size()));
    }

    PlayResult played = PlayResult::Ran;
    std::optional<Tape> tape;
    const auto tryPolicy = [&](std::unique_ptr<SchedulePolicy> policy, const Conflicts& conflicts,
                               ScheduleSearch::Accesses accesses) {
        const auto scheduler = std::make_shared<EventScheduler>(
            journal, EventScheduler::Options{.policy = std::move(policy),
                                             .conflicts = &conflicts,
                                             .notesAccesses = accesses == ScheduleSearch::Accesses::Noted,
                                             .log = options.tracer ? std::make_unique<EventLog>(journal, hookedModules_)
                                                                   : nullptr,
                                             .idleThreads = pool_.size(),
                                             .salt = request.seed});
        std::optional<TapeStepSource> repeat;
        ++journal.schedules;
        {
            const EventScheduler::Scope scope(*scheduler, {.phase = &journal.phase, .calling = &journal.calling},
                                              __builtin_frame_address(0));
            played = attempt(tape ? repeat.emplace(instance, *tape) : source, options, {.events = scheduler.get()},
                             tape ? OrderCheck::AlreadyDone : OrderCheck::EveryOrder);
        }
        ranFreely = scheduler->ranFreely();
        const bool isScheduled = !ranFreely && (branched_ || scheduler->sawOwnThreads());
        if (!isScheduled)
            journal.switchCount = journal.threadEventCount = journal.scheduled = 0;
        if (!isScheduled || played != PlayResult::Ran || instance.violation || source.refusal)
            return AttemptResult{};
        if (!tape)
            tape = readTape(journal, instance.info());
        return AttemptResult{
            .goesOn = true, .accesses = scheduler->takeAccesses(), .points = scheduler->worthwhilePoints()};
    };

    {
        const OneCore oneCore;
        ScheduleSearch search(tryPolicy, request.seed);
        if (search.tryPlanned(request.schedule) && request.purpose != Purpose::Replay)
            request.purpose == Purpose::Search ? search.tryRandom(request.policy)
                                               : search.tryOthers(request.schedule, request.otherSchedules);
        sawConflicts = search.sawConflicts() || instance.violation;
    }

    // What the scheduler cannot see still gets the test that a plain build would give it.
    const bool isUnseen = ranFreely || (!sawConflicts && request.purpose == Purpose::Search);
    if (isUnseen && branched_ && played == PlayResult::Ran && !instance.violation && !source.refusal)
        return repeatFreely(instance, options,
                            ranFreely ? freeRepeats.at(static_cast<std::size_t>(request.purpose)) : 1);
    return played;
}

PlayResult ConcurrentPlayer::repeatFreely(Instance& instance, const PlayOptions& options, unsigned count)
{
    const Tape tape = readTape(instance.journal(), instance.info());
    // A slow SUT would take minutes over the full count.
    const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(count);
    PlayResult played = PlayResult::Ran;
    for (unsigned repeat = 1; repeat <= count && played == PlayResult::Ran && !instance.violation && branched_;
         ++repeat) {
        TapeStepSource source(instance, tape);
        played = attempt(source, options, {Timing::Free}, OrderCheck::AlreadyDone);
        if (repeat >= freeRepeats[0] && std::chrono::steady_clock::now() > end)
            break;
    }
    return played;
}

PlayResult ConcurrentPlayer::playWithMarks(StepSource& source, const PlayOptions& options, const Request& request)
{
    constexpr unsigned mostRescues = 5;
    Instance& instance = source.instance();
    const auto purpose = static_cast<std::size_t>(request.purpose);

    // Whether the SUT has marks shows only when its threads take turns.
    Timing first{request.purpose == Purpose::Search ? Timing::Invented : Timing::Planned, request.schedule};
    if (!request.scheduled && rescues_ >= mostRescues)
        first.kind = Timing::Free;
    PlayResult played = attempt(source, options, first, OrderCheck::EveryOrder);
    const auto isSettled = [&] {
        return played != PlayResult::Ran || instance.violation || source.refusal || !branched_;
    };
    if (isSettled() || (sawMarks_ && request.scheduled && request.purpose == Purpose::Replay))
        return played;

    if (!sawMarks_)
        return repeatFreely(instance, options, freeRepeats.at(purpose));

    const Tape tape = readTape(instance.journal(), instance.info());
    // Returns true if the case passed again, so that further attempts are worthwhile.
    const auto passesAgain = [&](const Timing& timing) {
        TapeStepSource repeat(instance, tape);
        played = attempt(repeat, options, timing, OrderCheck::AlreadyDone);
        return !isSettled();
    };
    // Search breadth first from the empty schedule. Each schedule is extended by one later switch.
    std::deque<std::vector<Switch>> waiting(1);
    for (unsigned budget = plannedSchedules.at(purpose); budget > 0 && !waiting.empty(); --budget) {
        const std::vector<Switch> schedule = std::move(waiting.front());
        waiting.pop_front();
        if (!passesAgain({Timing::Planned, schedule}))
            return played;
        for (std::uint32_t point = schedule.empty() ? 0 : schedule.back().point + 1; point < alternatives_.size();
             ++point)
            for (std::uint8_t thread = 1; thread <= limits::threads && waiting.size() < budget; ++thread)
                if ((alternatives_[point] >> (thread - 1U) & 1U) != 0)
                    waiting.emplace_back(schedule).push_back({point, thread});
        if (waiting.empty())
            return played;
    }
    for (unsigned budget = inventedSchedules.at(purpose); budget > 0 && passesAgain({Timing::Invented});)
        --budget;
    return played;
}

PlayResult ConcurrentPlayer::attempt(StepSource& source, const PlayOptions& options, const Timing& timing,
                                     OrderCheck orderCheck)
{
    branched_ = sawMarks_ = false;
    linearization.reset();
    finalSut.reset();
    PlayOptions withBranches = options;
    withBranches.afterPrefix = [&] {
        try {
            runConcurrentPart(source, options, timing, orderCheck);
        } catch (const ModelFailed&) {
            linearization.reset();
        }
    };
    return engine::play(source, withBranches);
}

void ConcurrentPlayer::runConcurrentPart(StepSource& source, const PlayOptions& options, const Timing& timing,
                                         OrderCheck orderCheck)
{
    Instance& instance = source.instance();
    Journal& journal = instance.journal();
    PluginModel model(instance, ends_);
    const RewindableModel::Saved start = model.save();
    BranchPlan plan = planBranches(source, model, start, orderCheck, options.tracer);
    if (source.refusal)
        return;
    std::size_t threads = 0;
    for (std::vector<PlannedCall>& branch : plan) {
        for (const PlannedCall& call : branch) {
            threads = call.step.thread;
            model.calls.push_back(call.kept);
            if (options.tracer)
                options.tracer->send(call.event);
            if (options.beforeStep)
                options.beforeStep(call.event.number);
        }
    }
    branched_ = threads > 0;
    if (!branched_) {
        model.load(start);
        instance.finish();
        return;
    }

    if (timing.events) {
        runBranches(instance, plan, *timing.events, options.tracer != nullptr);
        return checkResults(instance, model, start, plan, options.tracer);
    }

    std::optional<MarkScheduler> scheduler;
    if (timing.kind != Timing::Free) {
        journal.scheduled = 1;
        scheduler.emplace(journal, threads, timing.schedule, timing.kind == Timing::Invented ? &random_ : nullptr);
    }
    Random delays(random_.next());
    runBranches(instance, plan, pool_, scheduler ? &*scheduler : nullptr, delays, options.tracer != nullptr);
    if (scheduler) {
        // The schedule is dropped only after the threads have ended.
        // A thread that is slow to die also looks stuck, and its crash must keep the schedule.
        if (scheduler->ranFreely()) {
            ++rescues_;
            journal.scheduled = 0;
            journal.switchCount = 0;
        }
        sawMarks_ = scheduler->sawMarks() && !scheduler->ranFreely();
        alternatives_ = scheduler->alternatives();
    }
    checkResults(instance, model, start, plan, options.tracer);
}

void ConcurrentPlayer::checkResults(Instance& instance, PluginModel& model, const RewindableModel::Saved& start,
                                    BranchPlan& plan, Tracer* tracer)
{
    const Journal& journal = instance.journal();
    const auto prefix = static_cast<std::uint32_t>(journal.stepCount - model.calls.size());
    std::vector<TimedCall> calls;
    std::vector<TraceEvent*> events;
    for (std::vector<PlannedCall>& branch : plan) {
        for (std::size_t i = 0; i < branch.size(); ++i) {
            const Journal::Ticks ticks = journal.ticks[branch[i].step.thread][i];
            calls.push_back({branch[i].step.thread, ticks.began, ticks.ended});
            TraceEvent& event = *events.emplace_back(&branch[i].event);
            event.kind = TraceEvent::Kind::Done;
            event.frame.began = ticks.began;
            event.frame.ended = ticks.ended;
        }
    }
    if (!instance.violation) {
        model.load(start);
        ends_.beginAttempt(start);
        Linearization& verdict = linearization.emplace(linearize(calls, model, checkBudget));
        if (ends_.undecided)
            verdict.outcome = Linearization::Outcome::OutOfBudget;
        if (verdict.outcome == Linearization::Outcome::NotLinearizable && verdict.stuck == 0 &&
            !ends_.confirmRejection(instance, model))
            verdict.outcome = Linearization::Outcome::Linearizable;
        if (instance.violation)
            throw ModelFailed{};
        undecided |= verdict.outcome == Linearization::Outcome::OutOfBudget;
        const bool failed = verdict.outcome == Linearization::Outcome::NotLinearizable;
        if (failed || tracer)
            model.load(start);
        for (std::uint32_t& number : verdict.order) {
            if (failed || tracer)
                model.advance(model.calls[number - 1]);
            if (tracer && tracer->wantsAttempt(failed))
                events[number - 1]->frame.model = tracer->state(WHITTLE_SHOW_MODEL, prefix + number);
            number += prefix;
        }
        if (failed) {
            const std::optional<Violation> mismatch =
                verdict.stuck == 0 ? ends_.violation : model.mismatch(verdict.stuck - 1);
            verdict.stuck += verdict.stuck == 0 ? 0 : prefix;
            instance.violation = notLinearizableViolation(instance, verdict, mismatch);
        }
    }
    if (!tracer)
        return;
    if (tracer->wantsAttempt(instance.violation.has_value()))
        finalSut = tracer->state(WHITTLE_SHOW_SUT, journal.stepCount);
    for (const TraceEvent* event : events)
        tracer->send(*event);
}

} // namespace whittle::engine
