#pragma once

#include "core/report.hpp"
#include "files/disk.hpp"

#include <variant>

/// Reads and writes reports and replay files. These functions throw Error if that fails.
namespace whittle::engine {

using Document = std::variant<Report, Replay>;

Document readDocument(const std::filesystem::path& file);
/// Works like `readDocument`, on UTF-8 text. Errors name the place in the text, but no file.
Document parseDocument(std::string_view json);
std::string reportJson(const Report& report);
std::string replayJson(const Replay& replay);

/// Returns the shrunk case of a failure as a replay file holds it, with each step's position as its id.
Replay replayOf(const Subject& subject, const TestReport& test, const Failure& failure);

/// Converts a replay file to a report of one failure, with no frames.
/// The violation is empty if the file was typed by hand and records none.
Report reportOf(const Replay& replay);

} // namespace whittle::engine
