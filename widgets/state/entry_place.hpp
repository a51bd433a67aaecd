#pragma once

#include "core/display/entry_path.hpp"
#include "core/trace.hpp"

namespace whittle::widgets {

constexpr int modelColumn = 0;
constexpr int sutColumn = 1;

/// A state is shown as the test shows it, and on request also as its raw members.
enum class StateLayer : std::uint8_t { Shown, Members };

/// One entry of the states after one step.
struct EntryPlace {
    StateLayer layer = StateLayer::Shown;
    int column = sutColumn;
    engine::EntryPath path{};

    friend bool operator==(const EntryPlace&, const EntryPlace&) = default;
};

const std::optional<engine::Value>& stateIn(const engine::Frame& frame, StateLayer layer, int column);

/// Names an entry in the states after any step: by name in a record, by key in a map or a set, and by position in a
/// list.
class EntryAddress {
public:
    /// `state` is the one in which `place` lies.
    EntryAddress(const engine::Value& state, EntryPlace place);

    StateLayer layer() const { return place_.layer; }
    int column() const { return place_.column; }
    /// Returns text such as `order_[0].key`, which is empty for a whole state.
    const std::string& text() const { return text_; }
    /// Returns nothing if `state` has no such entry.
    std::optional<engine::EntryPath> pathIn(const engine::Value& state) const;

    friend bool operator==(const EntryAddress& left, const EntryAddress& right);

private:
    EntryPlace place_;
    /// For each part of the path: the name, the key or the position.
    std::vector<engine::Value> keys_;
    std::string text_;
};

} // namespace whittle::widgets
