#pragma once

#include "core/report.hpp"

#include <set>

/// The sentences about a result that the terminal and the exports share. All are `printable`.
namespace whittle::engine {

/// With that many decimals, whatever the locale.
std::string fixedText(double number, int decimals);

/// "thread 1: " for a step in a branch; else empty.
std::string threadPrefix(const Case& input, std::size_t number);

/// "100 runs, 5,012 commands, 1.00 s".
std::string effortText(const TestReport& test);

/// What failed, and where in the source.
std::string verdictText(const Violation& violation);

/// "4 steps, shrunk from 37", and whether shrinking finished.
std::string shrinkingText(const Failure& failure);

/// How often the failure recurred; empty where it always did.
std::string recurrenceText(const Recurrence& recurrence);

/// Step `number` with its result: `clear() -> 2`.
std::string outcomeText(const Trace& trace, std::size_t number, const RefNames& names);

/// Why no order of a concurrent case's calls fits the model, in sentences; empty where one does.
std::vector<std::string> linearizationText(const Trace& trace, const RefNames& names);

/// Which thread takes over when; empty where the threads run freely.
std::string scheduleText(const Case& input);

std::string stackFrameText(const StackFrame& frame);

/// The bytes of a state that a text shows.
constexpr std::size_t stateLength = 2000;

/// The last states that a trace captured. `step` is the one that they follow.
struct FinalStates {
    std::size_t step = 0;
    std::optional<Value> model;
    std::optional<Value> sut;
};
FinalStates finalStates(const Trace& trace);

} // namespace whittle::engine
