#include "threads/concurrent_player.hpp"

#include "core/text.hpp"

#include <deque>

namespace whittle::engine {
namespace {

constexpr std::uint64_t checkBudget = 1'000'000;

/// By purpose.
constexpr std::array<unsigned, 3> freeRepeats{12, 400, 4000};
constexpr std::array<unsigned, 3> plannedSchedules{0, 200, 2000};
constexpr std::array<unsigned, 3> inventedSchedules{0, 40, 400};

Violation unexplained(const Instance& instance, const Linearization& found, const std::optional<Violation>& mismatch)
{
    Violation violation = mismatch.value_or(Violation{});
    const Journal& journal = instance.journal();
    const std::string detail = violation.message;
    violation.kind = ViolationKind::NotLinearizable;
    violation.cause.clear();
    if (found.stuck == 0) {
        violation.step = journal.stepCount;
        violation.message = "no order of the concurrent calls explains the final state: " + detail;
        return violation;
    }
    violation.step = found.stuck;
    violation.where = instance.info().commands[journal.steps[found.stuck - 1].command].name;
    violation.message = "no order of the concurrent calls explains this result";
    if (!found.possible.empty()) {
        violation.expected = joined(found.possible, " or ");
        violation.message += ": expected " + violation.expected + ", got " + violation.actual;
    } else if (!detail.empty()) {
        violation.message += ": " + detail;
    }
    return violation;
}

} // namespace

PlayResult ConcurrentPlayer::play(StepSource& source, const PlayOptions& how, const Request& request)
{
    constexpr unsigned mostRescues = 5;
    Instance& instance = source.instance();
    const auto purpose = static_cast<std::size_t>(request.purpose);
    random_ = Random(request.seed);
    undecided = false;

    // Whether the SUT has marks shows only when its threads take turns.
    Timing first{request.purpose == Purpose::Search ? Timing::Invented : Timing::Planned, request.schedule};
    if (!request.scheduled && rescues_ >= mostRescues)
        first.kind = Timing::Free;
    PlayResult played = attempt(source, how, first, OrderCheck::EveryOrder);
    const auto over = [&] { return played != PlayResult::Ran || instance.violation || source.refusal || !branched_; };
    if (over() || (marked_ && request.scheduled && request.purpose == Purpose::Replay))
        return played;

    const Tape tape = readTape(instance.journal(), instance.info());
    const auto again = [&](const Timing& timing) {
        TapeStepSource repeat(instance, tape);
        played = attempt(repeat, how, timing, OrderCheck::AlreadyDone);
        return !over();
    };
    if (!marked_) {
        // A slow SUT would take minutes over the full count.
        const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(freeRepeats.at(purpose));
        for (unsigned repeat = 0; repeat < freeRepeats.at(purpose) && again({});)
            if (++repeat >= freeRepeats[0] && std::chrono::steady_clock::now() > end)
                break;
        return played;
    }
    std::deque<std::vector<Switch>> waiting(1);
    for (unsigned budget = plannedSchedules.at(purpose); budget > 0 && !waiting.empty(); --budget) {
        const std::vector<Switch> schedule = std::move(waiting.front());
        waiting.pop_front();
        if (!again({Timing::Planned, schedule}))
            return played;
        for (std::uint32_t point = schedule.empty() ? 0 : schedule.back().point + 1; point < alternatives_.size();
             ++point)
            for (std::uint8_t thread = 1; thread <= limits::threads && waiting.size() < budget; ++thread)
                if ((alternatives_[point] >> (thread - 1U) & 1U) != 0)
                    waiting.emplace_back(schedule).push_back({point, thread});
        if (waiting.empty())
            return played;
    }
    for (unsigned budget = inventedSchedules.at(purpose); budget > 0 && again({Timing::Invented});)
        --budget;
    return played;
}

PlayResult ConcurrentPlayer::attempt(StepSource& source, const PlayOptions& how, const Timing& timing,
                                     OrderCheck orderCheck)
{
    branched_ = marked_ = false;
    linearization.reset();
    finalSut.reset();
    PlayOptions withBranches = how;
    withBranches.ending = [&] {
        try {
            runEnding(source, how, timing, orderCheck);
        } catch (const ModelFailed&) {
            linearization.reset();
        }
    };
    return engine::play(source, withBranches);
}

void ConcurrentPlayer::runEnding(StepSource& source, const PlayOptions& how, const Timing& timing,
                                 OrderCheck orderCheck)
{
    Instance& instance = source.instance();
    Journal& journal = instance.journal();
    PluginModel model(instance);
    const RewindableModel::Saved start = model.save();
    BranchPlan plan = planBranches(source, model, start, orderCheck, how.tracer);
    if (source.refusal)
        return;
    std::size_t threads = 0;
    for (std::vector<PlannedCall>& branch : plan) {
        for (const PlannedCall& call : branch) {
            threads = call.step.thread;
            model.calls.push_back(call.kept);
            if (how.tracer)
                how.tracer->send(call.event);
            if (how.beforeStep)
                how.beforeStep(call.event.number);
        }
    }
    branched_ = threads > 0;
    if (!branched_) {
        model.load(start);
        instance.finish();
        return;
    }

    std::optional<Scheduler> scheduler;
    if (timing.kind != Timing::Free) {
        journal.scheduled = 1;
        scheduler.emplace(journal, threads, timing.schedule, timing.kind == Timing::Invented ? &random_ : nullptr);
    }
    Random delays(random_.next());
    runBranches(instance, plan, pool_, scheduler ? &*scheduler : nullptr, delays, how.tracer != nullptr);
    if (scheduler) {
        // Only now: a thread that is slow to die also looks stuck, and its crash must keep the schedule.
        if (scheduler->rescued()) {
            ++rescues_;
            journal.scheduled = 0;
            journal.switchCount = 0;
        }
        marked_ = scheduler->sawMarks() && !scheduler->rescued();
        alternatives_ = scheduler->alternatives();
    }
    judge(instance, model, start, plan, how.tracer);
}

void ConcurrentPlayer::judge(Instance& instance, PluginModel& model, const RewindableModel::Saved& start,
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
        Linearization& found = linearization.emplace(linearize(calls, model, checkBudget));
        undecided |= found.outcome == Linearization::Outcome::OutOfBudget;
        const bool failed = found.outcome == Linearization::Outcome::NotLinearizable;
        if (failed || tracer)
            model.load(start);
        for (std::uint32_t& number : found.order) {
            if (failed || tracer)
                model.advance(model.calls[number - 1]);
            if (tracer)
                events[number - 1]->frame.model = tracer->state(WHITTLE_SHOW_MODEL, prefix + number);
            number += prefix;
        }
        if (failed) {
            const std::optional<Violation> mismatch =
                found.stuck == 0 ? model.endViolation : model.mismatch(found.stuck - 1);
            found.stuck += found.stuck == 0 ? 0 : prefix;
            instance.violation = unexplained(instance, found, mismatch);
        }
    }
    if (!tracer)
        return;
    for (const TraceEvent* event : events)
        tracer->send(*event);
    finalSut = tracer->state(WHITTLE_SHOW_SUT, journal.stepCount);
}

} // namespace whittle::engine
