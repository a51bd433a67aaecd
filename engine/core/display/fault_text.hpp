#pragma once

#include "core/trace.hpp"

/// Words injected faults, for the terminal, the exports and the window. All texts are `printable`.
namespace whittle::engine {

/// Returns text like "allocation 3 fails" or "file call 2 fails with ENOSPC, and all after it".
std::string faultText(const Fault& fault);

/// Returns null if no call of step `number` was made to fail.
const FailedCall* failedCallOf(const Trace& trace, std::size_t number);

/// Returns the innermost frame of the user's, or else the innermost. Returns null for an empty stack.
const StackFrame* callerOf(const std::vector<StackFrame>& stack);

/// Says what the fault of step `number` is, and which call it met. Returns an empty string if the step has none.
std::string stepFaultText(const Trace& trace, std::size_t number);

/// Returns, for each fault, a line that names its step and call, and then the lines of its stack, indented.
std::vector<std::string> faultLines(const Trace& trace);

/// Returns text like "malloc at table.hpp:80".
std::string faultSiteText(const FaultSite& site);

} // namespace whittle::engine
