#include "widgets/state/state_cells.hpp"

#include "core/display/wording.hpp"
#include "widgets/common/text.hpp"

#include <algorithm>

namespace whittle::widgets {

using engine::Value;

Span StateCells::spanOf(const Value& value) const
{
    Span span{QString::fromStdString(engine::valueText(value, names_))};
    if (value.kind() == Value::Kind::Ref) {
        span.tone = Tone::Reference;
        span.reference = value.asRef();
    } else if (value.kind() == Value::Kind::Link) {
        span.tone = Tone::Reference;
        span.style = Span::Style::Link;
    } else if (value.kind() == Value::Kind::Opaque) {
        span.tone = Tone::Warning;
        span.style = Span::Style::Italic;
    }
    return span;
}

Span StateCells::labelOf(const StateRow& row, const StateRow* outer) const
{
    const RowSide& side = row.sides[column_];
    if (side.entry < 0) {
        const std::string member = row.showsPair() ? engine::memberText(StateRows::memberOf(*row.pair, column_)) : "";
        return {member.empty() ? QString() : QString::fromStdString(member) + ": ", Tone::Muted};
    }
    const Value& container = side.now ? *outer->sides[column_].now : *outer->sides[column_].before;
    if (container.kind() == Value::Kind::Set)
        return {};
    if (container.kind() == Value::Kind::Record)
        return {lineOf(container.names()[side.entry]) + ": ", Tone::Muted};
    if (container.kind() != Value::Kind::Map)
        return {QString("[%1] ").arg(side.entry), Tone::Muted};
    Span key = spanOf(keyAt(container, side.entry));
    key.text += ": ";
    key.style = Span::Style::Normal;
    return key;
}

void StateCells::addValue(Cell& cell, const RowSide& side) const
{
    const Value& value = *side.now;
    cell.spans.push_back(spanOf(value));
    if (!value.items().empty())
        cell.arrow = Cell::Arrow::Shown;
    if (value.kind() == Value::Kind::Opaque) {
        cell.icon = "warning";
        cell.iconTone = Tone::Warning;
    } else if (const Value* target =
                   value.kind() == Value::Kind::Link ? rows_.links(column_).valueOf(value) : nullptr) {
        cell.spans.push_back({' ' + spanOf(*target).text, Tone::Muted});
    }
    const bool counted = isCollection(value);
    const bool resized = counted && side.before && entryCount(*side.before) != entryCount(value);
    if (counted)
        cell.tags.push_back({countText(entryCount(value), "item") +
                                 (value.extent() == Value::Extent::Truncated ? tr(", cut short") : "") +
                                 (resized ? tr(", was %1").arg(countText(entryCount(*side.before))) : ""),
                             resized ? Tone::Accent : Tone::Muted});
    if (!resized && side.changed) {
        const QString mark = !side.before          ? tr("new")
                             : value.isContainer() ? tr("changed")
                                                   : tr("was %1").arg(shortened(spanOf(*side.before).text, 18));
        cell.tags.push_back({mark, Tone::Accent, Span::Style::Marked});
        cell.tint = Tone::Accent;
    }
}

/// Only the top row spells the sign out. Below it, the word would hide the values that differ.
void StateCells::markDifference(Cell& cell, const StateRow* outer) const
{
    cell.tint = Tone::Bad;
    if (column_ == sutColumn)
        cell.tags.push_back({outer ? "≠" : tr("≠ differs"), Tone::Bad, Span::Style::Marked});
}

Cell StateCells::entryCell(const StateRow& row, const StateRow* outer) const
{
    Cell cell{.arrow = Cell::Arrow::Blank};
    const RowSide& side = row.sides[column_];
    if (!outer && !side.now) {
        cell.spans = {{rows_.state(column_).absence, Tone::Muted, Span::Style::Italic}};
    } else if (!outer && side.now->kind() == Value::Kind::Opaque) {
        // The pane gives the reason in full below the tree.
        cell.spans = {{tr("cannot be shown"), Tone::Muted, Span::Style::Italic}};
    } else if (side.now) {
        cell.spans = {labelOf(row, outer)};
        addValue(cell, side);
    } else if (side.before) {
        cell.spans = {{labelOf(row, outer).text + spanOf(*side.before).text, Tone::Muted, Span::Style::Struck}};
        cell.tags.push_back({tr("removed"), Tone::Accent, Span::Style::Marked});
    } else if (row.differs && row.compared) {
        cell.spans = {{tr("absent"), Tone::Muted, Span::Style::Italic}};
    }
    if (row.differs)
        markDifference(cell, outer);
    return cell;
}

Cell StateCells::foldCell(engine::Stretch::Kind kind, std::span<const StateRow> folded, const StateRow& outer) const
{
    Cell cell{.arrow = Cell::Arrow::Blank};
    std::size_t count = 0;
    const StateRow* first = nullptr;
    const StateRow* last = nullptr;
    bool changed = false;
    bool differs = false;
    for (const StateRow& row : folded) {
        const RowSide& side = row.sides[column_];
        differs = differs || row.differs;
        changed = changed || side.changed;
        if (side.now || side.before) {
            ++count;
            first = first ? first : &row;
            last = &row;
        }
    }
    if (first) {
        cell.arrow = Cell::Arrow::Shown;
        const RowSide& side = first->sides[column_];
        const Value& container = *outer.sides[column_].now;
        if (!isKeyed(container) && side.now && last->sides[column_].now)
            cell.spans = {{QString("[%1…%2] ").arg(side.entry).arg(last->sides[column_].entry), Tone::Muted}};
        if (kind == engine::Stretch::Kind::Equal && side.now) {
            cell.spans.insert(cell.spans.end(),
                              {{tr("all "), Tone::Muted, Span::Style::Italic}, {spanOf(*side.now).text}});
            cell.tags.push_back({countText(count, "item"), Tone::Muted});
        } else {
            // At the start, and in the last known states, there is no earlier state to be unchanged from.
            const bool unchanged = kind == engine::Stretch::Kind::Unmarked && side.before;
            const QString text = unchanged ? tr("%1 unchanged") : tr("%1 more");
            cell.spans.push_back({text.arg(countText(count)), Tone::Muted, Span::Style::Italic});
        }
    }
    if (changed) {
        cell.tags.push_back({tr("changed"), Tone::Accent, Span::Style::Marked});
        cell.tint = Tone::Accent;
    }
    if (differs)
        markDifference(cell, &outer);
    return cell;
}

} // namespace whittle::widgets
