#pragma once

#include "export/replay_command.hpp"

/// Results as a terminal shows them. Each ends in a newline.
namespace whittle::engine {

enum class Colour : std::uint8_t { Off, On };

/// "PASSED", "FAILED", "STOPPED" or "ERROR", with no newline.
std::string statusText(Status status, Colour colour);

/// The verdict, saved failures and warnings; for each failure the shrunk and original steps, the final states,
/// the hints, the seed and the command that replays it. With no plugin in `subject`, the seed alone.
std::string testText(const Subject& subject, const TestReport& test, Colour colour, const Invocation& invocation = {});

/// The steps with their results, the fault or refusal, and the final states if the trace has them.
std::string traceText(const Trace& trace, Colour colour);

} // namespace whittle::engine
