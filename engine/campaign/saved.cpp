#include "campaign/saved.hpp"

#include "campaign/inquiry.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "report/files.hpp"
#include "report/store.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

void warnOnce(TestReport& test, const std::string& opening, const std::string& rest)
{
    if (std::ranges::none_of(test.warnings, [&](const std::string& warning) { return warning.starts_with(opening); }))
        test.warnings.push_back(opening + rest);
}

void replayOne(const Bench& bench, Publisher& publisher, const SavedFailure& saved)
{
    constexpr unsigned flakyReplays = 20;
    const Replay& replay = *saved.replay;
    SavedOutcome outcome{saved.file, SavedOutcome::State::Stale, {}};
    Runner runner = bench.runner(Symbols::Yes);
    Traced traced;
    try {
        for (unsigned tried = 0; tried < (replay.flaky ? flakyReplays : 1) && traced.trace.passed(); ++tried)
            traced = runner.trace({bench.test, replay.input, {}});
    } catch (const Error& error) {
        traced.trace.refusal = {Refusal::Kind::Stale, 0, error.what()};
    }
    runner.discardWorker();
    if (traced.trace.fault) {
        outcome.state = SavedOutcome::State::StillFailing;
        outcome.message = faultText(*traced.trace.fault);
    } else if (traced.trace.refusal) {
        outcome.message = traced.trace.refusal->message;
    } else {
        outcome.state = SavedOutcome::State::Fixed;
        outcome.message = replay.flaky ? "it was flaky, and passed " + counted(flakyReplays, "replay") : "";
    }
    publisher.test().saved.push_back(outcome);
    if (!traced.trace.fault)
        return;
    // Shrinking rewrites the file, which must not lose the failure that it was saved for.
    const bool carryOn = replay.unfinished && replay.fault && replay.fault->kind == traced.trace.fault->kind &&
                         replay.fault->where == traced.trace.fault->where;
    Execution execution = traced.execution;
    investigate(bench, publisher, {std::move(execution), 0, std::move(traced), saved.file, !carryOn});
}

} // namespace

void replaySaved(const Bench& bench, Publisher& publisher)
{
    if (!bench.setup.settings.savedDirectory)
        return;
    for (const SavedFailure& saved : listSaved(*bench.setup.settings.savedDirectory)) {
        if (saved.replay && saved.replay->test == bench.info().name) {
            publisher.enter(Stage::ReplayingSaved);
            replayOne(bench, publisher, saved);
        } else if (!saved.replay && publisher.now.report.tests.size() == 1) {
            publisher.test().warnings.push_back("A saved failure cannot be read, and was left as it is: " +
                                                saved.problem);
        }
    }
}

void saveFailure(const Setup& setup, TestReport& test, Failure& failure)
{
    if (!setup.settings.savedDirectory)
        return;
    try {
        const Replay replay = replayOf(setup.subject, test, failure);
        if (failure.savedAs.empty())
            failure.savedAs = saveNew(*setup.settings.savedDirectory, replay);
        else
            writeFile(failure.savedAs, replayJson(replay));
    } catch (const Error& error) {
        warnOnce(test, "A failure could not be saved: ", error.what());
    }
}

} // namespace whittle::engine
