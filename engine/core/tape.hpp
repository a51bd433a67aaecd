#pragma once

#include "core/case.hpp"
#include "core/choice.hpp"
#include "core/violation.hpp"

namespace whittle::engine {

struct TapeStep {
    StepId id{};
    /// Its position in TestInfo::commands.
    std::uint32_t command = 0;
    std::uint8_t thread = 0;
    /// One node for each argument. They are the step's own, so deleting a step never changes what another means.
    Choices choices;

    friend bool operator==(const TapeStep&, const TapeStep&) = default;
};

/// A case as the choices that its generators drew. The engine searches and shrinks tapes; people see a Case.
struct Tape {
    Choices start;
    std::vector<TapeStep> steps;
    bool scheduled = false;
    std::vector<Switch> schedule;

    /// Of step `number`, from 1; 0 is the start.
    Choices& choicesOf(std::size_t number) { return number == 0 ? start : steps[number - 1].choices; }
    const Choices& choicesOf(std::size_t number) const { return number == 0 ? start : steps[number - 1].choices; }
    bool concurrent() const { return !steps.empty() && steps.back().thread != 0; }

    friend bool operator==(const Tape&, const Tape&) = default;
};

/// What running a tape came to.
struct Execution {
    /// As it really ran: without blocked steps or those after a fault, and with every choice in its range.
    Tape tape;
    std::optional<Violation> violation;
    /// The commands of the steps that were left out because they were blocked.
    std::vector<std::uint32_t> blocked;
    /// SUT steps, over every repeat of a concurrent case.
    std::uint64_t steps = 0;
};

/// Fewer steps; then fewer in branches, and fewer switches; then earlier-declared commands; then simpler arguments.
bool simpler(const Tape& left, const Tape& right);

} // namespace whittle::engine
