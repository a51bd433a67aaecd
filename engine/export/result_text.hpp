#pragma once

#include "core/report.hpp"

#include <set>

/// The sentences about a result that the terminal, the exports and the window share. All are `printable`.
namespace whittle::engine {

/// Formats `number` with that many decimals, whatever the locale.
std::string fixedText(double number, int decimals);

/// Returns text like "thread 1: " for a step in a concurrent branch, and an empty string for any other.
std::string threadPrefix(const Case& input, std::size_t number);

/// Returns text like "100 runs, 5,012 commands, 1.00 s".
std::string effortText(const TestReport& test);

/// Says what failed, and where in the source.
std::string verdictText(const Violation& violation);

/// Returns text like "4 steps, down from 37", with a note if shrinking is unfinished.
std::string shrinkingText(const Failure& failure);

/// Says how often the failure recurred. Returns an empty string if it always did.
std::string recurrenceText(const Recurrence& recurrence);

/// Returns 0 if the start of the case has givens or output to show, and otherwise 1.
std::size_t firstShownStep(const Trace& trace);

/// Returns step `number` with its result, such as `clear() -> 2`.
std::string outcomeText(const Trace& trace, std::size_t number, const RefNames& names);

/// Says why no order of a concurrent case's calls fits the model. Returns no sentences if an order fits.
std::vector<std::string> linearizationText(const Trace& trace, const RefNames& names);

/// Says which thread takes over at which point. Returns an empty string if the threads run freely.
std::string scheduleText(const Case& input);

/// The most bytes of a state that a text shows.
constexpr std::size_t stateLength = 2000;

/// The last states that a trace captured. `step` is the one that they follow.
struct FinalStates {
    std::size_t step = 0;
    std::optional<Value> model;
    std::optional<Value> sut;
};
FinalStates finalStates(const Trace& trace);

} // namespace whittle::engine
