#pragma once

#include "core/trace.hpp"

#include <unordered_map>

namespace whittle::engine {

/// These give uniform access to the entries of a container. The entries of a map are its values.
std::size_t entryCount(const Value& value);
const Value& entryAt(const Value& value, std::size_t index);
/// Returns the key of a map's entry, or the element itself for a set.
const Value& keyAt(const Value& value, std::size_t index);

/// Returns true for a list, a set or a map.
bool isCollection(const Value& value);

/// Returns true if two members have the same name, apart from a trailing underscore or an `m_` in front.
bool sameMemberName(std::string_view left, std::string_view right);

/// How the items of two lists correspond.
enum class ItemOrder : std::uint8_t { Same, Reversed, Any };

/// Compares values of one trace as a person would: sets and maps in any order, records by the fields that both
/// have, and a reference as the result that it stands for. Pairing decides which values to compare.
class Comparison {
public:
    Comparison() = default;
    explicit Comparison(const Trace& trace);

    /// Returns true if the two values are similar enough in shape for a comparison to be meaningful.
    bool alike(const Value& left, const Value& right) const;
    /// Returns true if the values are alike() and their contents differ.
    /// `order` applies to their own items, and not to lists inside those.
    bool differ(const Value& left, const Value& right, ItemOrder order = ItemOrder::Same) const;

    /// Returns, for each entry of `from`, the index of the corresponding entry of `to`, or -1 if there is none.
    std::vector<int> match(const Value& from, const Value& to, ItemOrder order = ItemOrder::Same) const;

private:
    const Value& resolved(const Value& value) const;
    std::size_t hashOf(const Value& value) const;
    std::size_t hashOfShared(const Value& value, const Value& left, const Value& right) const;
    std::vector<int> matchKeys(const Value& from, const Value& to) const;

    std::unordered_map<StepId, Value> results_;
};

} // namespace whittle::engine
