#pragma once

#include "core/value.hpp"

#include <optional>

/// Functions that write values as C++ source. The source is plain ASCII whatever the values hold.
namespace whittle::engine {

/// Returns a quoted literal. Read as a `const char*`, it ends at the first NUL in `bytes`.
std::string quotedLiteral(std::string_view bytes);
/// Works like `quotedLiteral`, but returns a std::string expression if `bytes` holds a NUL.
std::string stringLiteral(std::string_view bytes);

/// Returns nullopt unless the value is a Bool, Integer, Real or String. The code may need <limits> and <string>.
std::optional<std::string> scalarLiteral(const Value& value);

/// Returns one `//` line that nothing in `text` can end early or continue onto the next line.
std::string commentLine(std::string_view text);

/// Returns `text` in PascalCase, or `fallback` if it has no letter.
std::string identifierOf(std::string_view text, std::string_view fallback);

} // namespace whittle::engine
