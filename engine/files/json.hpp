#pragma once

#include "core/value.hpp"

/// Converts between JSON text and Value.
/// A value that JSON cannot express is written as an object with one key, such as {"$ref": 1}.
namespace whittle::engine {

enum class Layout : std::uint8_t { OneLine, Indented };

std::string jsonText(const Value& value, Layout layout);

/// Throws Error with the line, the column and the cause.
Value parseJson(std::string_view text);

} // namespace whittle::engine
