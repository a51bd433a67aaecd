#include "campaign/saved.hpp"

#include "campaign/inquiry.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "report/store.hpp"

namespace whittle::engine {
namespace {

void replayOne(const Bench& bench, Publisher& publisher, const SavedFailure& saved)
{
    constexpr unsigned flakyReplays = 20;
    const Replay& replay = *saved.replay;
    SavedOutcome outcome{saved.file, SavedOutcome::State::Stale, {}};
    Traced traced;
    try {
        traced = traceUntilItFails(bench, replay.input, replay.flaky ? flakyReplays : 1);
    } catch (const Error& error) {
        traced.trace.refusal = {Refusal::Kind::Stale, 0, error.what()};
    }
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
    Lead lead = leadOf(std::move(traced));
    lead.savedAs = saved.file;
    lead.alreadyShrunk = !carryOn;
    investigate(bench, publisher, std::move(lead));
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

} // namespace whittle::engine
