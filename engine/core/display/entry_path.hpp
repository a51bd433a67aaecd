#pragma once

#include "core/value.hpp"

#include <optional>

namespace whittle::engine {

/// Leads from a state to one of its entries. Each number is an index into Value::items(), so a map counts both its
/// keys and its values.
using EntryPath = std::vector<std::size_t>;

/// Returns the path as it would be written in code, such as `order_[2].key` or `index_["a"]`. A Link holds this text.
/// The path must lie inside `state`.
std::string pathText(const Value& state, const EntryPath& path);

/// Returns the path of the entry that a link in `state` points to, or nothing if the state has no such entry.
std::optional<EntryPath> linkTarget(const Value& state, const Value& link);

} // namespace whittle::engine
