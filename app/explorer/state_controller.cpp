#include "app/explorer/state_controller.hpp"

#include "campaign/pipeline/hints.hpp"

namespace whittle::explorer {

using engine::Trace;
using widgets::FailurePage;

namespace {

/// Returns the case with `trace` in place of the one that `view` shows.
ShownCase withTrace(ShownCase shown, FailurePage::View view, const Trace& trace, const engine::TestInfo& test)
{
    if (!shown.failure) {
        shown.trace = std::make_shared<const Trace>(trace);
        return shown;
    }
    auto failure = std::make_shared<engine::Failure>(*shown.failure);
    (view == FailurePage::Original ? failure->original : failure->shrunk) = trace;
    if (view == FailurePage::Shrunk && !engine::needsReading(trace, engine::Reading::Objects))
        engine::addStateHints(test, *failure);
    shown.trace = {failure, &failure->shrunk};
    shown.failure = std::move(failure);
    return shown;
}

} // namespace

StateController::StateController(Workspace& workspace, FailurePage& page) : workspace_(workspace), page_(page)
{
    soon_.setSingleShot(true);
    connect(&soon_, &QTimer::timeout, this, &StateController::readIfNeeded);
    connect(&page, &FailurePage::traceShown, this, &StateController::startOver);
    connect(&page, &FailurePage::stepSelected, this, [this] { soon_.start(0); });
    connect(&page, &FailurePage::membersWanted, this, [this](bool wanted) {
        wantsMembers_ = wanted;
        startOver();
    });
}

void StateController::setReading(bool isReading)
{
    isReading_ = isReading;
    page_.setReadingStates(isReading);
}

void StateController::startOver()
{
    job_.cancel();
    triedSteps_.clear();
    setReading(false);
    soon_.start(0);
}

void StateController::readIfNeeded()
{
    const auto [file, test] = workspace_.focus();
    if (!test || !page_.shownCase().trace || page_.shownCase().shrinking)
        return;
    EngineRequest request = workspace_.requestFor(*file);
    engine::Reading& reading = request.settings.reading;
    if (wantsMembers_ && reading != engine::Reading::None)
        reading = engine::Reading::Members;
    const Trace& trace = page_.shownTrace();
    const std::size_t step = page_.selectedStep();
    const bool stepNeedsIt = step < trace.frames.size() && engine::needsReading(trace.frames[step], reading);
    const bool isNeeded = triedSteps_.empty() ? engine::needsReading(trace, reading) : stepNeedsIt;
    if (isNeeded && triedSteps_.insert(step).second)
        read(request);
}

void StateController::read(const EngineRequest& request)
{
    // A shorter trace is read whole in little more time than one of its steps.
    constexpr std::size_t manySteps = 16;
    const Workspace::Focus focus = workspace_.focus();
    const auto work = [this, request, key = focus.key(), test = focus.test->info, shown = page_.shownCase(),
                       view = page_.view(), step = page_.selectedStep(),
                       unread = page_.shownTrace()](const Job::Context& context) {
        Trace trace = unread;
        const auto readAndShow = [&](engine::FrameRange frames) {
            request.campaign().readStates(test.name, trace, inspector_, frames, context.stop());
            if (view == FailurePage::Edited || view == FailurePage::Rebuilt)
                context.deliver([this, trace] { page_.updateStates(trace); });
            else
                context.deliver(
                    [this, key, read = withTrace(shown, view, trace, test)] { workspace_.recordStates(key, read); });
        };
        // The step before is needed to mark what the selected one changed.
        if (trace.frames.size() > manySteps)
            readAndShow({.first = std::max<std::size_t>(step, 1) - 1, .last = step});
        readAndShow({});
        context.deliver([this] { setReading(false); });
    };
    setReading(true);
    job_.start(work, [this](const QString&) { setReading(false); });
}

} // namespace whittle::explorer
