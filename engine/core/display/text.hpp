#pragma once

#include "core/value.hpp"

#include <optional>

namespace whittle::engine {

void appendUtf8(std::string& text, char32_t codePoint);
/// Removes the first code point from `text` and returns it.
/// Returns nothing, and leaves `text` unchanged, if it does not start with valid UTF-8.
std::optional<char32_t> takeUtf8(std::string_view& text);
bool isValidUtf8(std::string_view text);

/// Returns one line of valid UTF-8. Control characters and invalid bytes become escapes such as \n and \xFF.
std::string printable(std::string_view bytes);
/// Splits `bytes` into lines and applies printable() to each. A final newline does not add an empty line.
std::vector<std::string> printableLines(std::string_view bytes);
/// Works like printable(), but also adds double quotes and escapes quotes and backslashes.
std::string inQuotes(std::string_view bytes);

/// Returns two lower-case hexadecimal digits for each byte.
std::string hexOf(std::string_view bytes);
/// Undoes `hexOf`. Returns nothing for any other text.
std::optional<std::string> bytesOfHex(std::string_view hex);
std::string integerText(Wide value);
/// Returns the shortest text that reads back exactly and is not an integer, such as "1.0", "0.1", "nan" or "-inf".
std::string realText(double value);
/// Returns a count with its noun, such as "1 step" or "1,200 steps".
std::string counted(std::uint64_t count, std::string_view noun);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// Joins the parts with commas. A long list is shortened, as in "a, b, and 5 more".
std::string listed(std::vector<std::string> parts);

/// Returns the C++ name that a linker symbol stands for, or `name` itself if it is not mangled.
std::string demangled(const std::string& name);

} // namespace whittle::engine
