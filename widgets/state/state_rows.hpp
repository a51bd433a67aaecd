#pragma once

#include "core/display/changes.hpp"
#include "core/display/pairing.hpp"
#include "widgets/state/entry_place.hpp"

#include <QString>
#include <array>

namespace whittle::widgets {

struct ShownState {
    std::optional<engine::Value> now{};
    std::optional<engine::Value> before{};
    /// This text is shown if `now` has no value.
    QString absence{};
};

/// The model's state and the SUT's, by column.
using StatePair = std::array<ShownState, 2>;

/// One column of a row. If `now` is null, this step removed the entry, or only the other column has it.
struct RowSide {
    const engine::Value* now = nullptr;
    const engine::Value* before = nullptr;
    /// The entry's index in the parent's `now`, or in the parent's `before` if it was removed.
    /// It is -1 for a whole state, and for a member that was moved to the row of its partner.
    int entry = -1;
    bool changed = false;
};

struct StateRow {
    std::array<RowSide, 2> sides{};
    /// The pair of members that this row shows, or one of those that lie inside it.
    const engine::MemberPair* pair = nullptr;
    /// For a row that pairs lie inside, this is the number of names that lead to it. Otherwise it is -1.
    int depth = -1;
    bool compared = false;
    bool differs = false;

    bool marked() const { return differs || sides[modelColumn].changed || sides[sutColumn].changed; }
    bool showsPair() const { return pair && depth < 0; }
};

/// Returns true if the entries of `value` are known by a name or a key, and not by their position.
bool isKeyed(const engine::Value& value);

/// Lines up the entries of two states in rows, and marks what changed and what differs.
/// Members that are compared share a row, however deep each lies. The rows point into this object.
class StateRows {
public:
    /// With a null `pairing`, nothing is compared.
    StateRows(StatePair states, std::shared_ptr<const engine::Pairing> pairing);
    Q_DISABLE_COPY_MOVE(StateRows)

    const ShownState& state(int column) const { return states_[column]; }
    const engine::LinkTargets& links(int column) const { return changes_[column].links(); }
    StateRow root() const;
    std::vector<StateRow> childrenOf(const StateRow& row) const;
    static bool hasChildren(const StateRow& row);
    /// Returns the pairs whose members are both in these states.
    const std::vector<const engine::MemberPair*>& pairs() const { return pairs_; }
    /// Returns the column that keeps its own nesting. The other's paired members move to the rows of their partners.
    int leadingColumn() const { return leading_; }
    static const engine::MemberPath& memberOf(const engine::MemberPair& pair, int column);

private:
    RowSide memberSide(const engine::MemberPath& path, int column) const;
    std::vector<RowSide> entriesOf(const RowSide& side, int column) const;
    std::vector<int> partnersOf(const StateRow& row, const std::vector<RowSide>& left,
                                const std::vector<RowSide>& right) const;
    void comparePair(StateRow& row, const engine::MemberPair& pair) const;
    std::vector<StateRow> rowsTowardsPairs(const StateRow& row) const;
    std::vector<RowSide> unpairedMembers(const StateRow& root) const;
    std::vector<StateRow> matchedRows(const StateRow& row) const;

    StatePair states_;
    std::array<engine::Changes, 2> changes_;
    std::shared_ptr<const engine::Pairing> pairing_;
    std::vector<const engine::MemberPair*> pairs_;
    std::set<const engine::MemberPair*> differing_;
    int leading_ = sutColumn;
};

} // namespace whittle::widgets
