#include "campaign/saved_replay.hpp"

#include "campaign/confirm/recurrence.hpp"
#include "core/display/fault_text.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "core/error.hpp"
#include "files/saved_failures.hpp"

namespace whittle::engine {
namespace {

/// A rebuild may have changed the calls of a step. Returns the case with one fault at another call, if that fails.
std::optional<Case> withFaultMovedToFail(const TestContext& context, const Case& input)
{
    constexpr std::uint32_t mostCalls = 2000;
    TestRunner runner = context.runner();
    const CaptureLimits nothing{.statesBefore = 0, .detailsBefore = 0};
    for (std::size_t step = 0; step < input.steps.size(); ++step) {
        Case moved = input;
        Fault& fault = moved.steps[step].fault;
        for (fault.call = 1; fault && fault.call <= mostCalls; ++fault.call) {
            const Trace trace = runner.trace({.test = context.test, .input = moved, .capturing = nothing}).trace;
            if (trace.violation)
                return moved;
            if (!failedCallOf(trace, step + 1))
                break;
        }
    }
    return std::nullopt;
}

void replayOne(const TestContext& context, Publisher& publisher, FailurePipeline& pipeline, const SavedFailure& saved)
{
    constexpr unsigned flakyReplays = 20;
    const Replay& replay = *saved.replay;
    SavedOutcome outcome{saved.file, SavedOutcome::State::Stale, {}};
    TraceResult traced;
    try {
        traced = traceUntilItFails(context, replay.input, replay.flaky ? flakyReplays : 1);
        // A rebuild may have moved the marks. With no schedule, the calls are tried with many.
        if (traced.trace.passed() && replay.input.scheduled && context.info().scheduledModules.empty()) {
            Case unscheduled = replay.input;
            unscheduled.scheduled = false;
            unscheduled.schedule.clear();
            traced = traceUntilItFails(context, unscheduled, 1);
        }
        if (traced.trace.passed() && hasFaults(replay.input))
            if (const std::optional<Case> moved = withFaultMovedToFail(context, replay.input))
                traced = traceUntilItFails(context, *moved, 1);
    } catch (const Error& error) {
        traced.trace.refusal = {Refusal::Kind::Stale, 0, error.what()};
    }
    if (traced.trace.violation) {
        outcome.state = SavedOutcome::State::StillFailing;
        outcome.message = violationText(*traced.trace.violation);
    } else if (traced.trace.refusal) {
        outcome.message = traced.trace.refusal->message;
    } else if (const auto reason = reasonItCannotRecur(replay.violation.value_or(Violation()), context.info())) {
        outcome.message = *reason;
    } else {
        outcome.state = SavedOutcome::State::Fixed;
        outcome.message = replay.flaky ? "it was flaky, and passed " + counted(flakyReplays, "replay") : "";
    }
    publisher.test().saved.push_back(outcome);
    if (!traced.trace.violation)
        return;
    // Unfinished shrinking resumes only if the case still fails in the same way.
    // Shrinking rewrites the file, which must not lose the failure that it was saved for.
    const bool resumeShrinking = replay.unfinished && replay.violation &&
                                 replay.violation->kind == traced.trace.violation->kind &&
                                 replay.violation->where == traced.trace.violation->where;
    FoundFailure found = foundInTrace(std::move(traced));
    found.savedAs = saved.file;
    found.alreadyShrunk = !resumeShrinking;
    pipeline.process(std::move(found));
}

} // namespace

void replaySaved(const TestContext& context, Publisher& publisher, FailurePipeline& pipeline)
{
    if (!context.setup.settings.savedDirectory)
        return;
    for (const SavedFailure& saved : listSaved(*context.setup.settings.savedDirectory)) {
        if (saved.replay && saved.replay->test == context.info().name) {
            publisher.enter(Stage::ReplayingSaved);
            replayOne(context, publisher, pipeline, saved);
        } else if (!saved.replay && publisher.snapshot.report.tests.size() == 1) {
            publisher.test().warnings.push_back("A saved failure cannot be read, and was left as it is: " +
                                                saved.problem);
        }
    }
}

} // namespace whittle::engine
