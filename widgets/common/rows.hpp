#pragma once

#include "core/value.hpp"
#include "widgets/common/theme.hpp"

#include <QStyledItemDelegate>
#include <QTreeView>

#include <QTreeWidget>
#include <optional>

/// Every list draws its cells the same way: text in several colours, tags at the right, and never any markup.
/// A model describes each cell as a Cell, and `showAsCells` makes a view draw them.
namespace whittle::widgets {

struct Span {
    enum class Style : std::uint8_t { Normal, Bold, Italic, Struck, Marked, Link };
    QString text;
    Tone tone = Tone::Plain;
    Style style = Style::Normal;
    std::optional<engine::StepId> reference{};
};

struct Cell {
    /// A leaf of a tree uses Blank, which leaves room for an arrow so that it lines up with the branches.
    enum class Arrow : std::uint8_t { None, Blank, Shown };
    int indent = 0;
    QString gutter{};
    Arrow arrow = Arrow::None;
    QString icon{};
    Tone iconTone = Tone::Muted;
    std::vector<Span> spans{};
    /// Tags are drawn at the right. A Marked tag is drawn in a rounded box.
    std::vector<Span> tags{};
    std::optional<Tone> tint{};
};

/// A model returns a Cell for this role. If it returns none, the display text is drawn.
constexpr int cellRole = Qt::UserRole + 1;

constexpr bool isCellRole(int role)
{
    return role == cellRole || role == Qt::DisplayRole || role == Qt::ToolTipRole || role == Qt::AccessibleTextRole;
}

/// Returns what a model's data() should return for this cell and role.
QVariant cellData(const Cell& cell, int role);

class CellDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;
    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;
};

/// Makes the view draw Cells, and gives it a name for screen readers.
void showAsCells(QTreeView* view, const QString& name);
/// Returns a new item that shows the cell in its first column.
QTreeWidgetItem* makeCellItem(const Cell& cell);
/// Fixes the height of a short list to that of its header and up to five rows.
void fitToRows(QTreeWidget& list);

/// Returns the span that is drawn at a point of the view's viewport, or an empty one.
Span spanAt(const QTreeView& view, const QPoint& point);
/// Opens or closes the branch whose arrow is at the point, if there is one.
bool toggleBranchAt(QTreeView& view, const QPoint& point);

} // namespace whittle::widgets

Q_DECLARE_METATYPE(whittle::widgets::Cell)
