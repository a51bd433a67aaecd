#pragma once

#include "core/trace.hpp"

#include <unordered_map>

namespace whittle::engine {

/// The items of a container: a map's are its values.
std::size_t entryCount(const Value& value);
const Value& entryAt(const Value& value, std::size_t index);
/// What names an entry of a map or a set.
const Value& keyAt(const Value& value, std::size_t index);

/// Compares the states of one trace as a person would: sets and maps in any order, records by the fields that both
/// have, and a reference as the result that it stands for.
class Comparison {
public:
    Comparison() = default;
    explicit Comparison(const Trace& trace);

    /// Whether it means anything to compare the two.
    bool alike(const Value& left, const Value& right) const;
    /// Never true of values that are not alike.
    bool differ(const Value& left, const Value& right) const;
    bool statesDiffer(const Frame& frame) const;

    /// For each entry of `from`, the entry of `to` that stands for the same thing, or -1.
    std::vector<int> match(const Value& from, const Value& to) const;

private:
    const Value& resolved(const Value& value) const;
    std::size_t hashOf(const Value& value) const;
    std::vector<int> matchKeys(const Value& from, const Value& to) const;

    std::unordered_map<StepId, Value> results_;
};

} // namespace whittle::engine
