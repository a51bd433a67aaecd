#include "widgets/failure/step_states.hpp"

#include "widgets/common/text.hpp"

namespace whittle::widgets {

namespace {

/// Returns the nearest row at or before `row` that has a state, or -1.
int capturedRow(const StepModel& steps, int row)
{
    while (row >= 0 && !(steps.frameAt(row) && (steps.frameAt(row)->model || steps.frameAt(row)->sut)))
        --row;
    return row;
}

StatePair statesOfLayer(const engine::Frame& frame, const engine::Frame* before, StateLayer layer, bool reading)
{
    const auto isOpaque = [](const std::optional<engine::Value>& state) {
        return state && state->kind() == engine::Value::Kind::Opaque;
    };
    const bool isMembers = layer == StateLayer::Members;
    StatePair states;
    for (const int column : {modelColumn, sutColumn}) {
        ShownState& state = states[column];
        state = {
            stateIn(frame, layer, column), {}, isMembers ? StepModel::tr("not read") : StepModel::tr("not captured")};
        // Beside a state that has not been read, every member would look new.
        if (before && before->unread == frame.unread)
            state.before = stateIn(*before, layer, column);
        if (reading && (isMembers ? !state.now : frame.unread && isOpaque(state.now)))
            state = {.absence = StepModel::tr("reading its members…")};
        else if (isMembers && state.now && state.now == stateIn(frame, StateLayer::Shown, column))
            state = {.absence = StepModel::tr("as above")};
    }
    return states;
}

} // namespace

StepStates statesAfter(const StepModel& steps, int row, StateOptions options)
{
    const int shown = capturedRow(steps, row);
    if (shown < 0) {
        const ShownState none{.absence = StepModel::tr("not captured")};
        return {StepModel::tr("States"), {{none, none}}};
    }
    const engine::Frame& frame = *steps.frameAt(shown);
    const int previous = shown == row ? capturedRow(steps, shown - 1) : -1;
    const engine::Frame* before = previous < 0 ? nullptr : steps.frameAt(previous);
    const StepModel::Row& known = steps.rowAt(shown);
    const QString when =
        known.step ? StepModel::tr("after step %1").arg(countText(known.number)) : StepModel::tr("at the start");

    StepStates result{
        (shown == row ? StepModel::tr("States %1") : StepModel::tr("Last known states, %1")).arg(when),
        {.states = statesOfLayer(frame, before, StateLayer::Shown, options.reading), .pairing = steps.pairing()}};
    if (options.members)
        result.states.members = statesOfLayer(frame, before, StateLayer::Members, options.reading);
    if (const engine::Step* step = steps.rowAt(row).step; step && step->thread > 0) {
        ShownState& sut = result.states.states[sutColumn];
        sut = {.absence = StepModel::tr("not captured while threads run")};
        if (options.members)
            (*result.states.members)[sutColumn] = sut;
        if (row == steps.rowCount() - 1 && steps.trace().finalSut) {
            sut.now = steps.trace().finalSut;
            result.title = StepModel::tr("Model %1, SUT after all threads").arg(when);
        }
    }
    if (options.reading && frame.unread)
        result.title = StepModel::tr("%1: reading members…").arg(result.title);
    return result;
}

} // namespace whittle::widgets
