#pragma once

#include "core/trace.hpp"

#include <unordered_map>

namespace whittle::engine {

/// These give uniform access to the entries of a container. The entries of a map are its values.
std::size_t entryCount(const Value& value);
const Value& entryAt(const Value& value, std::size_t index);
/// Returns the key of a map's entry, or the element itself for a set.
const Value& keyAt(const Value& value, std::size_t index);

/// Compares the states of one trace as a person would: sets and maps in any order, records by the fields that both
/// have, and a reference as the result that it stands for.
class Comparison {
public:
    Comparison() = default;
    explicit Comparison(const Trace& trace);

    /// Returns true if the two values are similar enough in shape for a comparison to be meaningful.
    bool alike(const Value& left, const Value& right) const;
    /// Returns true if the values are alike() and their contents differ.
    bool differ(const Value& left, const Value& right) const;
    bool statesDiffer(const Frame& frame) const;

    /// Returns, for each entry of `from`, the index of the corresponding entry of `to`, or -1 if there is none.
    std::vector<int> match(const Value& from, const Value& to) const;

private:
    const Value& resolved(const Value& value) const;
    std::size_t hashOf(const Value& value) const;
    std::vector<int> matchKeys(const Value& from, const Value& to) const;

    std::unordered_map<StepId, Value> results_;
};

} // namespace whittle::engine
