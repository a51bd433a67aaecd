#pragma once

#include "core/report.hpp"

#include <variant>

/// Reports and replay files, in and out. Whatever cannot be read or written throws Error.
namespace whittle::engine {

using Document = std::variant<Report, Replay>;

/// The file as UTF-8, from UTF-8 or UTF-16 with or without a byte-order mark. Refuses one above `maxBytes`.
std::string readTextFile(const std::filesystem::path& file, std::size_t maxBytes);
/// Writes beside the file and renames, so that a reader sees the old content or the new.
void writeFile(const std::filesystem::path& file, std::string_view content);

Document readDocument(const std::filesystem::path& file);
std::string reportJson(const Report& report);
std::string replayJson(const Replay& replay);

/// The shrunk case of a failure, as a replay file holds it.
Replay replayOf(const Subject& subject, const TestReport& test, const Failure& failure);

/// One value in the JSON of a replay file. Reading names the column of a mistake.
std::string valueJson(const Value& value);
Value parseValueJson(std::string_view json);

} // namespace whittle::engine
