#pragma once

#include "core/case.hpp"

#include <set>

namespace whittle::widgets {

/// A case that is being edited. Disabled steps keep their places, and do not run.
struct Draft {
    engine::Case all;
    std::set<engine::StepId> disabled{};

    friend bool operator==(const Draft&, const Draft&) = default;
};

/// This id means the starting state wherever a step's id is expected.
constexpr engine::StepId startId{};

engine::Case enabledCase(const Draft& draft);

void toggleStep(Draft& draft, engine::StepId id);
void deleteStep(Draft& draft, engine::StepId id);
/// Inserts a step with no arguments yet, in the thread of the step before it, and returns its id.
engine::StepId insertStep(Draft& draft, engine::StepId after, const std::string& command);
/// Moves the step to the position and the thread of `target`.
void moveStep(Draft& draft, engine::StepId id, engine::StepId target);
/// Moves the step one place up (-1) or down (+1). At the edge of a thread, it crosses into the next thread.
void nudgeStep(Draft& draft, engine::StepId id, int direction);
void setArgument(Draft& draft, engine::StepId id, const engine::Field& argument);
void setFault(Draft& draft, engine::StepId id, engine::Fault fault);
/// Copies the arguments from `completed`, in which the engine has filled in those that were left out.
void adoptArguments(Draft& draft, const engine::Case& completed);

} // namespace whittle::widgets
