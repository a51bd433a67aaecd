#include "execute/play.hpp"

namespace whittle::engine {

namespace {

/// False after a fault.
bool playSteps(Feed& feed, const Playing& how)
{
    Instance& instance = feed.instance();
    const Journal& journal = instance.journal();
    while (!journal.stopped()) {
        const std::uint32_t before = journal.stepCount;
        const Prepared prepared = feed.next(0);
        if (prepared == Prepared::Blocked)
            break;
        if (how.tracer && journal.stepCount > before)
            how.tracer->begun(prepared);
        if (prepared == Prepared::Failed)
            return false;
        if (how.beforeStep)
            how.beforeStep(journal.stepCount);
        const bool passed = instance.execute();
        if (how.tracer)
            how.tracer->done();
        if (!passed)
            return false;
    }
    return true;
}

} // namespace

Played play(Feed& feed, const Playing& how)
{
    Instance& instance = feed.instance();
    instance.beginCase();
    const Prepared drawn = feed.drawStart();
    if (drawn == Prepared::Blocked)
        return Played::NeverStarted;
    if (how.tracer)
        how.tracer->begun(drawn);
    if (drawn == Prepared::Failed)
        return Played::Ran;

    bool stopped = false;
    try {
        const bool started = instance.start(how.mode);
        if (how.tracer)
            how.tracer->done();
        if (started && playSteps(feed, how) && !feed.refusal && !instance.fault) {
            stopped = instance.journal().stopped();
            if (!stopped && how.ending)
                how.ending();
            else if (!stopped)
                instance.finish();
        }
    } catch (...) {
        instance.stop();
        throw;
    }
    instance.stop();
    return stopped ? Played::Stopped : Played::Ran;
}

} // namespace whittle::engine
