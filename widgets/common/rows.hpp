#pragma once

#include "core/value.hpp"
#include "widgets/common/theme.hpp"

#include <QStyledItemDelegate>
#include <QTreeView>

#include <optional>

/// The one look of every list: text in several inks, tags at the right, and never any markup.
namespace whittle::widgets {

struct Span {
    enum class Style : std::uint8_t { Normal, Bold, Italic, Struck, Marked };
    QString text;
    Tone tone = Tone::Plain;
    Style style = Style::Normal;
    std::optional<engine::StepId> reference{};
};

struct Cell {
    /// A leaf of a tree keeps the room of a branch's arrow blank.
    enum class Arrow : std::uint8_t { None, Blank, Shown };
    int indent = 0;
    QString gutter{};
    Arrow arrow = Arrow::None;
    QString icon{};
    Tone iconTone = Tone::Muted;
    std::vector<Span> spans{};
    /// A Marked tag is a pill.
    std::vector<Span> tags{};
    std::optional<Tone> wash{};
};

/// A model answers this role with a Cell. A cell without one shows its display text.
constexpr int cellRole = Qt::UserRole + 1;

constexpr bool isCellRole(int role)
{
    return role == cellRole || role == Qt::DisplayRole || role == Qt::ToolTipRole || role == Qt::AccessibleTextRole;
}

/// A cell's answer to each role, for a model's data().
QVariant cellData(const Cell& cell, int role);

class CellDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;
    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;
};

/// Gives a view the look, and a name for screen readers.
void showAsCells(QTreeView* view, const QString& name);

/// The reference drawn at a point of the view's viewport.
std::optional<engine::StepId> referenceAt(const QTreeView& view, const QPoint& point);
/// Opens or closes the branch whose arrow is at the point, if there is one.
bool toggleBranchAt(QTreeView& view, const QPoint& point);

} // namespace whittle::widgets

Q_DECLARE_METATYPE(whittle::widgets::Cell)
