#pragma once

#include "core/value.hpp"

#include <optional>

/// A value that JSON cannot express is written as an object whose only key is a tag, such as {"$set": [1, 2]}.
namespace whittle::engine {

/// Returns the tag and its content, which may need tags of its own. Returns nullopt for plain JSON values.
std::optional<Field> tagOf(const Value& value);

/// Returns nullopt if the name is not a tag. Throws Error if the content does not suit the tag.
std::optional<Value> valueOfTag(const Field& tag);

std::optional<std::string> repeatedName(const Value& record);

} // namespace whittle::engine
