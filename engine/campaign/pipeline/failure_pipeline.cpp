#include "failure_pipeline.hpp"

#include "campaign/confirm/process_searches.hpp"
#include "campaign/confirm/recurrence.hpp"
#include "campaign/confirm/sequential_forms.hpp"
#include "campaign/coverage/suspects.hpp"
#include "campaign/pipeline/confirm_stage.hpp"
#include "campaign/pipeline/hints.hpp"
#include "campaign/pipeline/same_bug.hpp"
#include "campaign/pipeline/shrink_stage.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "core/error.hpp"
#include "export/result_text.hpp"

#include <algorithm>

namespace whittle::engine {

std::string fixtureFailureText(const Violation& violation)
{
    const std::string place = violation.place.file.empty() ? "" : " (" + placeText(violation.place) + ')';
    return "A fixture failed: " + violation.message + place;
}

const Failure* FailurePipeline::reported(const Violation& violation) const
{
    const auto same = [&](const Violation& known) { return sameFailure(known, violation); };
    for (const Failure& known : publisher_.test().failures)
        if (same(known.violation) || failsAs(known.original.violation, violation) ||
            std::ranges::any_of(known.alsoFailsAs, same))
            return &known;
    return nullptr;
}

bool FailurePipeline::isKnownToBeHarmless(const Violation& violation) const
{
    const Failure* known = reported(violation);
    return known && !known->recurrence.spoilsProcess && !known->recurrence.needsEarlierRuns;
}

void FailurePipeline::process(FoundFailure found)
{
    constexpr std::size_t mostOtherFailures = 8;
    waiting_.clear();
    waiting_.push_back(std::move(found));
    for (std::size_t processed = 0; !waiting_.empty();) {
        FoundFailure next = std::move(waiting_.front());
        waiting_.pop_front();
        // No step is at fault, so there is nothing to shrink.
        if (next.violation().phase == Phase::Fixture)
            throw Error(fixtureFailureText(next.violation()));
        const bool mustBeShown = !next.savedAs.empty() || next.fromStandaloneSearch;
        if (!mustBeShown && reported(next.violation()))
            continue;
        if (!mustBeShown && processed > mostOtherFailures) {
            further_.push_back(next.violation());
            continue;
        }
        if (next.execution.tape.hasBranches() && !next.alreadyShrunk && !separateSequentialFailure(next))
            continue;
        ++processed;
        processOne(std::move(next));
    }
    mentionFurtherFailures();
}

/// A case on several threads may fail from a bug that needs none. That bug joins the queue, and the case loses the
/// steps that show it. Returns false if no race is left.
bool FailurePipeline::separateSequentialFailure(FoundFailure& found)
{
    constexpr unsigned orders = 32;
    TestRunner runner = context_.runner();
    std::optional<Execution> sequential = findSequentialFailure(runner, context_.test, found.execution.tape, orders);
    if (!sequential)
        return true;
    // A search that goes on will meet the race by itself, if there is one.
    if (found.savedAs.empty() && reported(*sequential->violation))
        return false;
    std::optional<Execution> race;
    if (!isHang(*sequential->violation))
        race = findRaceBeside(runner, context_.test, found.execution.tape);
    waiting_.push_front(
        {.execution = std::move(*sequential), .run = found.run, .savedAs = std::exchange(found.savedAs, {})});
    if (!race || reported(*race->violation))
        return false;
    found.execution = std::move(*race);
    found.traced.reset();
    return true;
}

void FailurePipeline::processOne(FoundFailure found)
{
    FailureRecord record(context_, publisher_, found);
    FailureTracer tracer(context_, found.violation());
    if (isHang(found.violation()))
        tracer.timeout.fitToSteps(publisher_.test().statistics);

    std::vector<Failure>& failures = publisher_.test().failures;
    const std::size_t count = failures.size();
    if (!confirmFailure(context_, found, record, tracer))
        explainUnrepeated(found, record);
    else if (!record.failure().recurrence.needsEarlierRuns || !searchOnForStandalone(found, record))
        shrink(found, record, tracer);
    if (failures.size() < count)
        return;
    foldIntoEarlierFailure();
    if (found.fromStandaloneSearch && failures.size() == count)
        std::rotate(failures.begin(), failures.end() - 1, failures.end());
}

void FailurePipeline::shrink(const FoundFailure& found, FailureRecord& record, FailureTracer& tracer)
{
    constexpr unsigned orders = 500;
    ShrinkStage stage(context_, found, record, tracer);
    const bool holds = stage.run();
    const ShrinkEvidence& evidence = stage.evidence();
    for (const Execution& other : evidence.others)
        waiting_.push_back({.execution = other, .run = found.run, .metWhileShrinking = true});
    for (const Execution& other : evidence.furtherOthers) {
        if (context_.setup.settings.keepGoing)
            waiting_.push_back({.execution = other, .run = found.run, .metWhileShrinking = true});
        else
            further_.push_back(*other.violation);
    }
    if (!holds)
        return explainUnrepeated(found, record);
    if (!record.failure().recurrence.spoilsProcess)
        further_.insert(further_.end(), stage.unrepeated().begin(), stage.unrepeated().end());

    // The shrunk case has few enough orders to try nearly all.
    if (stage.best().hasBranches() && !found.alreadyShrunk) {
        TestRunner runner = context_.runner();
        if (std::optional<Execution> sequential = findSequentialFailure(runner, context_.test, stage.best(), orders)) {
            std::filesystem::path file = record.withdraw();
            if (!reported(*sequential->violation))
                waiting_.push_front(
                    {.execution = std::move(*sequential), .run = found.run, .savedAs = std::move(file)});
            return;
        }
    }
    record.finish(found, evidence);
    findSuspects(stage.best(), record.failure(), tracer.timeout.current());
}

void FailurePipeline::findSuspects(const Tape& shrunk, Failure& failure, Seconds timeout)
{
    // If the outcome depends on more than the case, the cases that pass are no evidence.
    const Recurrence& recurrence = failure.recurrence;
    const bool isReliable = !recurrence.flaky() && !recurrence.needsEarlierRuns && !recurrence.needsFreshProcess &&
                            !recurrence.spoilsProcess;
    if (context_.info().instrumented.empty() || shrunk.concurrent() || !isReliable)
        return;
    publisher_.enter(Stage::Shrinking);
    const Seconds time = std::min(Seconds{5}, context_.setup.settings.shrinkTime / 6);
    failure.suspects =
        rankSuspects(measureSpectrum(context_, shrunk, failure.violation, timeout, time), context_.info());
}

/// Decides what to say of a failure that no replay of its case brought back.
void FailurePipeline::explainUnrepeated(const FoundFailure& found, FailureRecord& record)
{
    const Violation& seen = found.violation();
    Recurrence& recurrence = record.failure().recurrence;
    recurrence.failures = 0;
    recurrence.needsEarlierRuns =
        found.run > 0 && recursAfterEarlierRuns(context_, publisher_.test().parameters, found.run, seen);
    // One slow step may be the machine's doing. A second is not.
    const bool isExcused = isHang(seen) ? ++unconfirmedHangs_ == 1 : found.afterAnotherFailure;
    if (isExcused && !recurrence.needsEarlierRuns)
        return record.withdrawAsUnconfirmed(found);
    if (searchOnForStandalone(found, record))
        return;
    record.failure().shrinking.finished = true;
    record.finish(found, {});
}

/// Looks for a case that fails with no earlier runs, and puts it first in the queue. Returns true if it fails in the
/// same way, and so has replaced this failure.
bool FailurePipeline::searchOnForStandalone(const FoundFailure& found, FailureRecord& record)
{
    const SearchParameters& parameters = publisher_.test().parameters;
    if (found.run == 0 || found.fromStandaloneSearch || parameters.threads > 1 || !context_.setup.usesWorkers())
        return false;
    std::optional<Execution> alone = findStandaloneFailure(context_, parameters, found.run, found.violation());
    if (!alone)
        return false;
    const bool replaces = failsAs(alone->violation, found.violation());
    if (!replaces && reported(*alone->violation))
        return false;
    FoundFailure next{.execution = std::move(*alone), .run = found.run, .fromStandaloneSearch = true};
    if (replaces)
        next.savedAs = record.withdraw();
    waiting_.push_front(std::move(next));
    return replaces;
}

/// If the newest failure shows the same bug as an earlier one, it becomes a note on that one. Its saved file stays.
void FailurePipeline::foldIntoEarlierFailure()
{
    std::vector<Failure>& failures = publisher_.test().failures;
    const Failure& newest = failures.back();
    // Each saved failure that still fails is shown, since the user chose to keep it.
    const bool wasSaved = newest.run == 0;
    for (Failure& earlier : std::span(failures).first(failures.size() - 1)) {
        const bool sameWay = sameFailure(earlier.violation, newest.violation);
        if (sameWay ? wasSaved : !showSameBug(context_, earlier, newest))
            continue;
        std::vector<Violation> ways = newest.alsoFailsAs;
        if (!sameWay) {
            std::vector<std::string> steps;
            const RefNames names = nameReferences(newest.shrunk);
            for (std::size_t number = 1; number <= newest.shrunk.input.steps.size(); ++number)
                steps.push_back(stepText(newest.shrunk, number, names));
            addHint(earlier, "What is probably the same bug also fails another check. After " + listed(steps) + ": " +
                                 verdictText(newest.violation));
            ways.emplace_back(newest.violation).stack.clear();
        }
        earlier.alsoFailsAs.insert(earlier.alsoFailsAs.end(), ways.begin(), ways.end());
        failures.pop_back();
        return;
    }
}

void FailurePipeline::mentionFurtherFailures()
{
    TestReport& test = publisher_.test();

    for (const Violation& seen : std::exchange(further_, {})) {
        const std::string note = "Shrinking also met a failure that was not pursued: " + verdictText(seen);
        if (reported(seen))
            continue;
        if (!test.failures.empty())
            addHint(test.failures.front(), note);
        else if (std::ranges::count(test.warnings, note) == 0)
            test.warnings.push_back(note);
    }
}

} // namespace whittle::engine
