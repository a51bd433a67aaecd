#pragma once

#include "core/value.hpp"

#include <optional>

namespace whittle::engine {

void appendUtf8(std::string& text, char32_t codePoint);
/// Removes the first code point from `text`. Empty, with `text` unchanged, where the bytes are not valid UTF-8.
std::optional<char32_t> takeUtf8(std::string_view& text);
bool isValidUtf8(std::string_view text);

/// One line of valid UTF-8 with no control characters: those, and stray bytes, become escapes such as \n and \xFF.
std::string printable(std::string_view bytes);
/// Each line as `printable`, with no empty one at the end.
std::vector<std::string> printableLines(std::string_view bytes);
/// As `printable`, in double quotes, with quotes and backslashes escaped.
std::string inQuotes(std::string_view bytes);

std::string integerText(Wide value);
/// The shortest text that reads back exactly, and never as an integer: "1.0", "0.1", "nan", "-inf".
std::string realText(double value);
/// "1 step", "1,200 steps".
std::string counted(std::uint64_t count, std::string_view noun);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// "a, b, and 5 more", where there are too many to name.
std::string listed(std::vector<std::string> parts);

/// Returns the C++ name that a linker symbol stands for, or `name` itself if it is not mangled.
std::string demangled(const std::string& name);

} // namespace whittle::engine
