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

/// Stands for the starting state where a step is named.
constexpr engine::StepId startId{};

engine::Case enabledCase(const Draft& draft);

void toggleStep(Draft& draft, engine::StepId id);
void deleteStep(Draft& draft, engine::StepId id);
/// The new step has no arguments yet, and joins the thread of the one before it.
engine::StepId insertStep(Draft& draft, engine::StepId after, const std::string& command);
/// Takes the place of `target`, and joins its thread.
void moveStep(Draft& draft, engine::StepId id, engine::StepId target);
/// One place up (-1) or down (+1). At the edge of a thread, the step crosses into the next one.
void nudgeStep(Draft& draft, engine::StepId id, int direction);
void setArgument(Draft& draft, engine::StepId id, const engine::Field& argument);
/// Takes over the arguments that the engine chose for those that were left out.
void adoptArguments(Draft& draft, const engine::Case& completed);

} // namespace whittle::widgets
