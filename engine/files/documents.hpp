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
/// As `writeFile`, but returns false and changes nothing where the file exists.
bool writeNewFile(const std::filesystem::path& file, std::string_view content);

Document readDocument(const std::filesystem::path& file);
/// As `readDocument`, from UTF-8. Errors name the place, but no file.
Document parseDocument(std::string_view json);
std::string reportJson(const Report& report);
std::string replayJson(const Replay& replay);

/// The shrunk case of a failure, as a replay file holds it: each step's id is its position.
Replay replayOf(const Subject& subject, const TestReport& test, const Failure& failure);

/// A replay file as a report of one failure, with no frames. A hand-typed one has an empty fault.
Report reportOf(const Replay& replay);

/// Finds what `file` names. A relative path that is not under the working directory is looked for beside the file,
/// then in each folder above it. What is not found stays as it is.
Subject locate(const Subject& subject, const std::filesystem::path& file);

} // namespace whittle::engine
