#include "campaign/pipeline/shrink_stage.hpp"

#include "campaign/confirm/recurrence.hpp"

namespace whittle::engine {

namespace {

/// Returns how often to run a candidate, so that a failure as frequent as this is missed less than once in a hundred.
unsigned triesFor(const Recurrence& recurrence)
{
    constexpr unsigned mostTries = 40;
    return recurrence.flaky() ? std::min(mostTries, 5 * recurrence.replays / recurrence.failures) : 1;
}

WorkerCaseRunner::Restart restartFor(const Recurrence& recurrence)
{
    if (recurrence.needsFreshProcess)
        return WorkerCaseRunner::Restart::BeforeEachCandidate;
    return recurrence.spoilsProcess ? WorkerCaseRunner::Restart::AfterEachFailure
                                    : WorkerCaseRunner::Restart::OnlyIfInDoubt;
}

} // namespace

ShrinkStage::ShrinkStage(const TestContext& context, const FoundFailure& found, FailureRecord& record,
                         FailureTracer& tracer)
    : context_(context), found_(found), record_(record), tracer_(tracer)
{
}

bool ShrinkStage::run()
{
    try {
        if (!runRounds()) {
            runner_->finish();
            return false;
        }
        recordIsBehind_ = false;
        Failure& failure = record_.failure();
        const bool resultRejected =
            failure.shrunk.input == failure.original.input && shrinker_->best() != found_.execution.tape;
        if (resultRejected)
            failure.shrinking.finished = false;
        else if (failure.shrinking.finished)
            failure.roles = shrinker_->roles();
        runner_->finish();
        return true;
    } catch (const Interrupted&) {
        recordBestAfterStop();
        throw;
    }
}

bool ShrinkStage::runRounds()
{
    constexpr unsigned mostRounds = 3;
    const Violation& target = found_.violation();
    if (!isHang(target))
        tracer_.timeout.fitToCase(tracer_.lastDuration());
    WorkerCaseRunner::Options options{.target = target,
                                      .tries = triesFor(record_.failure().recurrence),
                                      .restart = restartFor(record_.failure().recurrence),
                                      .weights = record_.publisher().test().parameters.weights,
                                      .beforeEach = [this] { showProgress(); }};
    const Clock::time_point began = Clock::now();
    for (unsigned round = 1;; ++round) {
        options.timeout = tracer_.timeout.current();
        shrinkOnce(options, context_.setup.settings.shrinkTime - (Clock::now() - began));
        if (verifyBest() || round == mostRounds)
            return true;
        if (round == 1 && isHang(target)) {
            const TraceResult original = tracer_.trace(found_.execution.tape, tracer_.timeout.full(), Symbols::No);
            if (!failsAs(original.trace.violation, target))
                return false;
        }
        // The result failed only in a worker that earlier candidates had damaged, or only under the short timeout.
        options.restart = WorkerCaseRunner::Restart::BeforeEachCandidate;
        tracer_.timeout.lengthen(5);
    }
}

void ShrinkStage::shrinkOnce(WorkerCaseRunner::Options options, Seconds time)
{
    shrinker_.reset();
    // Cases that run side by side would disturb the timing of a race.
    const bool isParallel = context_.setup.usesWorkers() && !found_.execution.tape.concurrent();
    runner_.emplace(context_, std::move(options), isParallel ? std::min(context_.setup.settings.jobs, limits::jobs) : 1,
                    tracer_.lastDuration());
    shrinker_.emplace(*runner_, context_.info(), found_.execution, time, [this] { recordIsBehind_ = true; });
    if (isParallel && context_.setup.settings.jobs > 1)
        shrinker_->lookAhead();
    if (found_.alreadyShrunk)
        return;
    nextUpdate_ = Clock::now() + std::chrono::milliseconds(100);
    record_.publisher().enter(Stage::Shrinking);
    shrinker_->shrink();
    runner_->anticipate({});
    runner_->lendWorker();
    record_.failure().shrinking = shrinker_->counts();
    evidence_ = shrinker_->evidence();
}

/// Records the shrunk case if it also fails in a fresh worker under the full timeout. Otherwise records the original,
/// and returns false.
bool ShrinkStage::verifyBest()
{
    const Tape& best = shrinker_->best();
    const Violation& target = shrinker_->target();
    if (best == found_.execution.tape && (!isHang(target) || found_.run == 0))
        return true;
    const HeapDependence dependence = heapDependenceOf(context_, best, target, tracer_.timeout.current());
    if (dependence == HeapDependence::None && best.heap != HeapLayout::System) {
        Tape plain = best;
        plain.heap = HeapLayout::System;
        if (verifyOn(plain, dependence) && !record_.failure().recurrence.flaky())
            return true;
        // It is reliable only on the fixed heap.
        if (!isHang(target) && verifyOn(best, HeapDependence::Contents))
            return true;
    } else if (verifyOn(best, dependence)) {
        return true;
    }
    record_.revertToOriginal(found_.violation());
    return false;
}

bool ShrinkStage::verifyOn(const Tape& tape, HeapDependence dependence)
{
    const Violation& target = shrinker_->target();
    TraceResult traced = tracer_.trace(tape, tracer_.timeout.full(), Symbols::Yes);
    RecurrenceResult result = measureRecurrence(context_, tape, target, tracer_.timeout.full(), traced);
    // The shrunk case may fail in just one way, though the original did not.
    if (target.standsForAny && traced.trace.violation)
        result = measureRecurrence(context_, tape, Violation(*traced.trace.violation), tracer_.timeout.full(), traced);
    const bool becameDependent = result.recurrence.needsEarlierRuns && !record_.failure().recurrence.needsEarlierRuns;
    if (result.recurrence.failures == 0 || becameDependent)
        return false;
    record_.setHeapDependence(dependence);
    record_.setShrunk(traced, target);
    record_.failure().recurrence = result.recurrence;
    for (const Violation& way : result.otherWays)
        record_.addOtherWay(way);
    return true;
}

/// Runs between candidates. Tracing the best case so far takes at most a fifth of the time, and less with more jobs.
void ShrinkStage::showProgress()
{
    if (recordIsBehind_ && Clock::now() >= nextUpdate_) {
        runner_->lendWorker();
        const TraceResult traced = tracer_.trace(shrinker_->best(), tracer_.timeout.current(), Symbols::No);
        recordIsBehind_ = false;
        const Seconds pause = std::max(Seconds{0.1}, tracer_.lastDuration() * 4 * runner_->width());
        nextUpdate_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(pause);
        if (failsAs(traced.trace.violation, shrinker_->target())) {
            record_.setShrunk(traced, shrinker_->target());
            record_.save();
        }
    }
    if (!record_.failure().shrinking.finished)
        record_.failure().shrinking = shrinker_->counts();
    record_.publisher().tick();
}

void ShrinkStage::recordBestAfterStop()
{
    if (shrinker_ && !found_.alreadyShrunk)
        record_.failure().shrinking = shrinker_->counts();
    if (!recordIsBehind_)
        return;
    try {
        record_.setShrunk(tracer_.traceAfterStop(shrinker_->best()), shrinker_->target());
        record_.save();
    } catch (const Interrupted&) {
        record_.failure().shrinking.finished = false;
    }
}

} // namespace whittle::engine
