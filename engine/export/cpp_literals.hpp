#pragma once

#include "core/value.hpp"

#include <optional>

/// Values as C++ source, which is plain ASCII whatever they hold.
namespace whittle::engine {

/// In quotes. As a `const char*` it ends at a NUL.
std::string quotedLiteral(std::string_view bytes);
/// As `quotedLiteral`, or a std::string where there is a NUL.
std::string stringLiteral(std::string_view bytes);

/// Empty for other kinds than Bool, Integer, Real and String. It may need <limits> and <string>.
std::optional<std::string> scalarLiteral(const Value& value);

/// One `//` line that nothing in `text` can end or extend.
std::string commentLine(std::string_view text);

/// `text` in camel case with a capital, or `fallback` where it has no letter.
std::string identifierOf(std::string_view text, std::string_view fallback);

} // namespace whittle::engine
