#pragma once

#include "core/value.hpp"

#include <optional>

/// How files spell the values that JSON lacks: an object whose one key is a tag, such as {"$set": [1, 2]}.
namespace whittle::engine {

/// The tag and its content, which may need tags of its own. Empty for a value that JSON says as it is.
std::optional<Field> tagOf(const Value& value);

/// Empty where the name is not a tag. Throws Error where the content does not suit it.
std::optional<Value> valueOfTag(const Field& tag);

std::optional<std::string> repeatedName(const Value& record);

} // namespace whittle::engine
