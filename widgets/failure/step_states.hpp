#pragma once

#include "widgets/failure/step_model.hpp"
#include "widgets/state/state_model.hpp"

namespace whittle::widgets {

/// What the state pane shows for one row of the step list.
struct StepStates {
    QString title;
    ShownStates states;
};

struct StateOptions {
    /// The raw members are shown too.
    bool members = false;
    /// The members of unread frames are on their way.
    bool reading = false;
};

/// Returns the states after the row's step. If there are none, as after a crash, it returns the last known ones.
StepStates statesAfter(const StepModel& steps, int row, StateOptions options);

} // namespace whittle::widgets
