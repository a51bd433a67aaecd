#include "execute/play.hpp"

namespace whittle::engine {

namespace {

/// False after a fault.
bool playSteps(StepSource& source, const PlayOptions& how)
{
    Instance& instance = source.instance();
    const Journal& journal = instance.journal();
    while (!journal.stopped()) {
        const std::uint32_t before = journal.stepCount;
        const Prepared prepared = source.next(0);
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

PlayResult play(StepSource& source, const PlayOptions& how)
{
    Instance& instance = source.instance();
    instance.beginCase();
    const Prepared drawn = source.drawStart();
    if (drawn == Prepared::Blocked)
        return PlayResult::NeverStarted;
    if (how.tracer)
        how.tracer->begun(drawn);
    if (drawn == Prepared::Failed)
        return PlayResult::Ran;

    bool stopped = false;
    try {
        const bool started = instance.start(how.mode);
        if (how.tracer)
            how.tracer->done();
        if (started && playSteps(source, how) && !source.refusal && !instance.violation) {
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
    return stopped ? PlayResult::Stopped : PlayResult::Ran;
}

} // namespace whittle::engine
