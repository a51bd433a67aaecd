#include "execute/play.hpp"

namespace whittle::engine {

namespace {

/// Returns false after a violation.
bool playSteps(StepSource& source, const PlayOptions& options)
{
    Instance& instance = source.instance();
    const Journal& journal = instance.journal();
    while (!journal.stopped()) {
        const std::uint32_t before = journal.stepCount;
        const Prepared prepared = source.next(0);
        if (prepared == Prepared::Blocked)
            break;
        if (options.tracer && journal.stepCount > before)
            options.tracer->begun(prepared);
        if (prepared == Prepared::Failed)
            return false;
        if (options.beforeStep)
            options.beforeStep(journal.stepCount);
        const bool passed = instance.execute();
        if (options.tracer)
            options.tracer->done();
        if (!passed)
            return false;
    }
    return true;
}

} // namespace

PlayResult play(StepSource& source, const PlayOptions& options)
{
    Instance& instance = source.instance();
    instance.beginCase();
    const Prepared drawn = source.drawStart();
    if (drawn == Prepared::Blocked)
        return PlayResult::NeverStarted;
    if (options.tracer)
        options.tracer->begun(drawn);
    if (drawn == Prepared::Failed)
        return PlayResult::Ran;

    bool stopped = false;
    try {
        const bool started = instance.start(options.mode);
        if (options.tracer)
            options.tracer->done();
        if (started && playSteps(source, options) && !source.refusal && !instance.violation) {
            stopped = instance.journal().stopped();
            if (!stopped && options.afterPrefix)
                options.afterPrefix();
            else if (!stopped)
                instance.finish();
        }
    } catch (...) {
        instance.stop();
        throw;
    }
    instance.stop();
    // The caller of a concurrent case still holds copies of the model.
    if (!stopped && !options.afterPrefix)
        instance.checkLeaks();
    return stopped ? PlayResult::Stopped : PlayResult::Ran;
}

} // namespace whittle::engine
