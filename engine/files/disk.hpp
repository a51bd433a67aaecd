#pragma once

#include "core/report.hpp"

#include <filesystem>
#include <string>
#include <string_view>

/// Reads, writes and finds files, whatever their format. Reading and writing throw Error if they fail.
namespace whittle::engine {

/// Returns the file's text as UTF-8. The file may be UTF-8 or UTF-16, with or without a byte-order mark.
/// Throws Error if the file is larger than `maxBytes`.
std::string readTextFile(const std::filesystem::path& file, std::size_t maxBytes);
/// Writes a temporary file beside `file` and renames it, so that a reader sees either the old content or the new.
void writeFile(const std::filesystem::path& file, std::string_view content);
/// Works like `writeFile`, but returns false and changes nothing if the file exists.
bool writeNewFile(const std::filesystem::path& file, std::string_view content);

/// Resolves the paths in `subject`, which was read from `file`.
/// A relative path is tried under the working directory, then beside `file`, then in each folder above it.
/// A path that is not found stays as it is.
Subject locate(const Subject& subject, const std::filesystem::path& file);

} // namespace whittle::engine
