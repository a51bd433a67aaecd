#pragma once

#include "core/display/folding.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/state/state_rows.hpp"

#include <QCoreApplication>

namespace whittle::widgets {

/// Words one column of the rows of a state.
class StateCells {
    Q_DECLARE_TR_FUNCTIONS(StateCells)
public:
    StateCells(const StateRows& rows, const engine::RefNames& names, int column)
        : rows_(rows), names_(names), column_(column)
    {
    }

    /// `outer` is the row that holds `row`, and is null for a whole state.
    Cell entryCell(const StateRow& row, const StateRow* outer) const;
    /// `folded` are the rows inside the fold.
    Cell foldCell(engine::Stretch::Kind kind, std::span<const StateRow> folded, const StateRow& outer) const;
    /// Returns the name, key or position that stands before the value.
    Span labelOf(const StateRow& row, const StateRow* outer) const;

private:
    Span spanOf(const engine::Value& value) const;
    void addValue(Cell& cell, const RowSide& side) const;
    void markDifference(Cell& cell, const StateRow* outer) const;

    const StateRows& rows_;
    const engine::RefNames& names_;
    int column_;
};

} // namespace whittle::widgets
