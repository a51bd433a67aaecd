#include "parallel/concurrent.hpp"

#include "core/text.hpp"

#include <deque>

namespace whittle::engine {
namespace {

constexpr std::uint64_t checkBudget = 1'000'000;

/// By purpose.
constexpr std::array<unsigned, 3> freeRepeats{12, 400, 4000};
constexpr std::array<unsigned, 3> plannedSchedules{0, 200, 2000};
constexpr std::array<unsigned, 3> inventedSchedules{0, 40, 400};

Fault unexplained(const Instance& instance, const Linearization& found, const std::optional<Fault>& mismatch)
{
    Fault fault = mismatch.value_or(Fault{});
    const Journal& journal = instance.journal();
    const std::string detail = fault.message;
    fault.kind = FaultKind::NotLinearizable;
    fault.cause.clear();
    if (found.stuck == 0) {
        fault.step = journal.stepCount;
        fault.message = "no order of the concurrent calls explains the final state: " + detail;
        return fault;
    }
    fault.step = found.stuck;
    fault.where = instance.info().commands[journal.steps[found.stuck - 1].command].name;
    fault.message = "no order of the concurrent calls explains this result";
    if (!found.possible.empty()) {
        fault.expected = joined(found.possible, " or ");
        fault.message += ": expected " + fault.expected + ", got " + fault.actual;
    } else if (!detail.empty()) {
        fault.message += ": " + detail;
    }
    return fault;
}

} // namespace

Played ConcurrentPlayer::play(Feed& feed, const Playing& how, const Request& request)
{
    constexpr unsigned mostRescues = 5;
    Instance& instance = feed.instance();
    const auto purpose = static_cast<std::size_t>(request.purpose);
    random_ = Random(request.seed);
    undecided = false;

    // Whether the SUT has marks shows only when its threads take turns.
    Timing first{request.purpose == Purpose::Search ? Timing::Invented : Timing::Planned, request.schedule};
    if (!request.scheduled && rescues_ >= mostRescues)
        first.kind = Timing::Free;
    Played played = attempt(feed, how, first, Vetting::EveryOrder);
    const auto over = [&] { return played != Played::Ran || instance.fault || feed.refusal || !branched_; };
    if (over() || (marked_ && request.scheduled && request.purpose == Purpose::Replay))
        return played;

    const Tape tape = readTape(instance.journal(), instance.info());
    const auto again = [&](const Timing& timing) {
        TapeFeed repeat(instance, tape);
        played = attempt(repeat, how, timing, Vetting::AlreadyDone);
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

Played ConcurrentPlayer::attempt(Feed& feed, const Playing& how, const Timing& timing, Vetting vetting)
{
    branched_ = marked_ = false;
    linearization.reset();
    finalSut.reset();
    Playing withBranches = how;
    withBranches.ending = [&] {
        try {
            runEnding(feed, how, timing, vetting);
        } catch (const ModelFailed&) {
            linearization.reset();
        }
    };
    return engine::play(feed, withBranches);
}

void ConcurrentPlayer::runEnding(Feed& feed, const Playing& how, const Timing& timing, Vetting vetting)
{
    Instance& instance = feed.instance();
    Journal& journal = instance.journal();
    PluginModel model(instance);
    const Rewindable::Saved start = model.save();
    Plan plan = planBranches(feed, model, start, vetting, how.tracer);
    if (feed.refusal)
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
    runBranches(instance, plan, crew_, scheduler ? &*scheduler : nullptr, delays, how.tracer != nullptr);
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

void ConcurrentPlayer::judge(Instance& instance, PluginModel& model, const Rewindable::Saved& start, Plan& plan,
                             Tracer* tracer)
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
    if (!instance.fault) {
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
            const std::optional<Fault> mismatch = found.stuck == 0 ? model.endFault : model.mismatch(found.stuck - 1);
            found.stuck += found.stuck == 0 ? 0 : prefix;
            instance.fault = unexplained(instance, found, mismatch);
        }
    }
    if (!tracer)
        return;
    for (const TraceEvent* event : events)
        tracer->send(*event);
    finalSut = tracer->state(WHITTLE_SHOW_SUT, journal.stepCount);
}

} // namespace whittle::engine
