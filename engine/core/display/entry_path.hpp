#pragma once

#include "core/value.hpp"

#include <optional>
#include <unordered_map>

namespace whittle::engine {

/// Leads from a state to one of its entries. Each number is an index into Value::items(), so a map counts both its
/// keys and its values.
using EntryPath = std::vector<std::size_t>;

/// Returns the path as it would be written in code, such as `order_[2].key` or `index_["a"]`. A Link holds this text.
/// The path must lie inside `state`.
std::string pathText(const Value& state, const EntryPath& path);

/// Returns the path of the entry that a link in `state` points to, or nothing if the state has no such entry.
std::optional<EntryPath> linkTarget(const Value& state, const Value& link);

/// Returns the entry at `path`, which must lie inside `state`.
const Value& valueAt(const Value& state, const EntryPath& path);

/// Does what linkTarget() does for many links of one state, without searching a map anew for each.
class LinkTargets {
public:
    explicit LinkTargets(Value state = {}) : state_(std::move(state)) {}
    std::optional<EntryPath> pathOf(const Value& link) const;
    /// Returns null if the state has no such entry.
    const Value* valueOf(const Value& link) const;

private:
    bool follow(const Value& value, std::string_view text, EntryPath& path) const;
    std::vector<std::size_t> candidates(const Value& value, std::string_view text) const;

    Value state_;
    /// For each map that a link has led through, by the address of its items: the item that each part of a path names.
    mutable std::unordered_map<const Value*, std::unordered_multimap<std::string, std::size_t>> mapParts_;
};

} // namespace whittle::engine
