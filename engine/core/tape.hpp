#pragma once

#include "core/case.hpp"
#include "core/choice.hpp"
#include "core/coverage/site.hpp"
#include "core/interleaving.hpp"
#include "core/violation.hpp"

namespace whittle::engine {

struct TapeStep {
    StepId id{};
    /// The command's index in TestInfo::commands.
    std::uint32_t command = 0;
    std::uint8_t thread = 0;
    /// Holds one node for each argument.
    /// Each step owns its choices, so deleting a step never changes what another means.
    Choices choices;
    Fault fault{};

    friend bool operator==(const TapeStep&, const TapeStep&) = default;
};

/// A case as the choices that its generators drew. The engine searches and shrinks tapes; people see a Case.
struct Tape {
    Choices start;
    std::vector<TapeStep> steps;
    bool scheduled = false;
    std::vector<Switch> schedule;
    HeapLayout heap = HeapLayout::System;

    /// Returns the choices of step `number`, counted from 1. Number 0 gives those of the start.
    Choices& choicesOf(std::size_t number) { return number == 0 ? start : steps[number - 1].choices; }
    const Choices& choicesOf(std::size_t number) const { return number == 0 ? start : steps[number - 1].choices; }
    bool hasBranches() const { return !steps.empty() && steps.back().thread != 0; }
    /// A case with no branches is concurrent too if threads of the SUT's own are scheduled in it.
    bool concurrent() const { return hasBranches() || scheduled; }

    friend bool operator==(const Tape&, const Tape&) = default;
};

/// Locates one choice in a tape.
struct ChoicePosition {
    /// The number of the step, from 1. 0 means the start.
    std::size_t number = 0;
    std::size_t index = 0;
};
using ChoicePositions = std::vector<ChoicePosition>;

inline Choice& choiceAt(Tape& tape, ChoicePosition position)
{
    return tape.choicesOf(position.number)[position.index];
}
inline const Choice& choiceAt(const Tape& tape, ChoicePosition position)
{
    return tape.choicesOf(position.number)[position.index];
}

/// The result of running a tape.
struct Execution {
    /// The tape as it really ran. Every choice is within its range.
    /// Blocked steps, steps after a violation, and faults that met no call are left out.
    Tape tape;
    std::optional<Violation> violation;
    /// The commands of the steps that were left out because they were blocked.
    std::vector<std::uint32_t> blocked;
    /// The number of steps run on the SUT, summed over every repeat of a concurrent case.
    std::uint64_t steps = 0;
    /// True if a fresh worker had to be started for it, which costs as much as many steps.
    bool usedFreshWorker = false;
    /// What instrumented code did, if the request asked for that.
    std::vector<Observation> observations{};
    /// What scheduled threads did, in a trace of an instrumented build.
    std::vector<RawThreadEvent> threadEvents{};
    /// The calls that faults made fail, in a trace.
    std::vector<FailedCall> failedCalls{};
};

/// Returns true if `left` is simpler than `right`. This is the order that shrinking minimises.
/// It prefers, in turn: fewer steps, fewer steps in branches, fewer thread switches, fewer faults,
/// earlier-declared commands, simpler arguments, and earlier faults.
bool simpler(const Tape& left, const Tape& right);

} // namespace whittle::engine
