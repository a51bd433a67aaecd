#pragma once

#include "export/replay_command.hpp"

/// Functions that format results for a terminal. Each text ends in a newline unless its comment says otherwise.
namespace whittle::engine {

enum class Colour : std::uint8_t { Off, On };

/// Returns "PASSED", "FAILED", "STOPPED" or "ERROR", with no newline.
std::string statusText(Status status, Colour colour);

/// Returns the test's verdict, saved failures and warnings, followed by its failures.
/// Each failure has its shrunk and original steps, final states, hints, seed and replay command.
/// The replay command is left out if `subject` has no plugin.
std::string testText(const Subject& subject, const TestReport& test, Colour colour, const Invocation& invocation = {});

/// Returns the steps with their results, the violation or refusal, and the final states if the trace has them.
std::string traceText(const Trace& trace, Colour colour);

/// These return the beginnings of the two texts above, as far as no state affects them. They can be printed while the
/// states are still being read.
std::string testOpeningText(const TestReport& test, Colour colour);
std::string traceOpeningText(const Trace& trace, Colour colour);

/// The line that follows a hang on the command line.
inline constexpr std::string_view stepTimeoutAdvice =
    "  If the step is only slow, allow it more time with --step-timeout.\n";

} // namespace whittle::engine
