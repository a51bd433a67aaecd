#pragma once

#include "core/trace.hpp"

#include <unordered_map>

namespace whittle::widgets {

/// The items of a container: a map's are its values.
std::size_t entryCount(const engine::Value& value);
const engine::Value& entryAt(const engine::Value& value, std::size_t index);
/// What names an entry of a map or a set.
const engine::Value& keyAt(const engine::Value& value, std::size_t index);

/// Compares the states of one trace as a person would: sets and maps in any order, records by the fields that both
/// have, and a reference as the result that it stands for.
class Comparison {
public:
    Comparison() = default;
    explicit Comparison(const engine::Trace& trace);

    /// Whether it means anything to compare the two.
    bool alike(const engine::Value& left, const engine::Value& right) const;
    /// Never true of values that are not alike.
    bool differ(const engine::Value& left, const engine::Value& right) const;
    bool statesDiffer(const engine::Frame& frame) const;

    /// For each entry of `from`, the entry of `to` that stands for the same thing, or -1.
    std::vector<int> match(const engine::Value& from, const engine::Value& to) const;

private:
    const engine::Value& resolved(const engine::Value& value) const;
    std::size_t hashOf(const engine::Value& value) const;
    std::vector<int> matchKeys(const engine::Value& from, const engine::Value& to) const;

    std::unordered_map<engine::StepId, engine::Value> results_;
};

} // namespace whittle::widgets
