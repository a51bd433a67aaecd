#include "widgets/common/rows.hpp"

#include "widgets/common/text.hpp"

#include <QApplication>
#include <QHeaderView>
#include <QPainter>

namespace whittle::widgets {

namespace {

constexpr int margin = 8;
constexpr int indentWidth = 16;
constexpr int iconWidth = 16;
constexpr int gap = 6;

QFont fontOf(QFont font, Span::Style style)
{
    font.setBold(style == Span::Style::Bold);
    font.setItalic(style == Span::Style::Italic);
    font.setStrikeOut(style == Span::Style::Struck);
    font.setUnderline(style == Span::Style::Link);
    return font;
}

int gutterWidth(const Cell& cell, const QFont& font)
{
    return cell.gutter.isEmpty() ? 0 : QFontMetrics(font).horizontalAdvance(cell.gutter) + 2 * gap;
}

int iconOffset(const Cell& cell, const QFont& font)
{
    return margin + cell.indent * indentWidth + gutterWidth(cell, font) +
           (cell.arrow == Cell::Arrow::None ? 0 : iconWidth);
}

int textOffset(const Cell& cell, const QFont& font)
{
    return iconOffset(cell, font) + (cell.icon.isEmpty() ? 0 : iconWidth + gap);
}

void paintPill(QPainter& painter, const QRectF& rect, Tone tone)
{
    painter.setPen(tint(tone, 0.45));
    painter.setBrush(tint(tone, 0.13));
    painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4);
}

/// Returns the x coordinate where the tags begin. Tags that would crowd out the text appear only in the tooltip.
int paintTags(QPainter& painter, const QRect& rect, const std::vector<Span>& tags)
{
    QFont font = QApplication::font();
    font.setPointSizeF(font.pointSizeF() * 0.9);
    painter.setFont(font);
    const QFontMetrics metrics(font);
    int right = rect.right();
    for (std::size_t left = tags.size(); left > 0; --left) {
        const Span& tag = tags[left - 1];
        const bool pill = tag.style == Span::Style::Marked;
        const int width = metrics.horizontalAdvance(tag.text) + (pill ? 2 * gap : 2);
        if (right - width < rect.left() + rect.width() * 2 / 5)
            break;
        const QRect box(right - width, rect.top() + 3, width, rect.height() - 6);
        if (pill)
            paintPill(painter, box, tag.tone);
        painter.setPen(foreground(tag.tone));
        painter.drawText(box, Qt::AlignCenter, tag.text);
        right -= width + gap;
    }
    return right;
}

void paintSpans(QPainter& painter, QRect rect, const QFont& font, const std::vector<Span>& spans)
{
    for (const Span& span : spans) {
        painter.setFont(fontOf(font, span.style));
        const QFontMetrics metrics = painter.fontMetrics();
        const int width = metrics.horizontalAdvance(span.text);
        const bool fits = width <= rect.width();
        if (span.style == Span::Style::Marked && fits)
            paintPill(painter, QRect(rect.left() - 2, rect.top() + 3, width + 4, rect.height() - 6), span.tone);
        painter.setPen(foreground(span.tone));
        painter.drawText(rect, Qt::AlignVCenter | Qt::TextSingleLine,
                         fits ? span.text : metrics.elidedText(span.text, Qt::ElideRight, rect.width()));
        if (!fits)
            return;
        rect.setLeft(rect.left() + width);
    }
}

Cell cellAt(const QModelIndex& index)
{
    const QVariant cell = index.data(cellRole);
    return cell.isValid() ? cell.value<Cell>() : Cell{.spans = {{index.data().toString()}}};
}

} // namespace

QVariant cellData(const Cell& cell, int role)
{
    if (role == cellRole)
        return QVariant::fromValue(cell);
    QString text;
    for (const Span& span : cell.spans)
        text += span.text;
    if (role == Qt::DisplayRole)
        return text;
    for (const Span& tag : cell.tags)
        text += "\n" + tag.text;
    if (role == Qt::ToolTipRole)
        return toolTipOf(text);
    return role == Qt::AccessibleTextRole ? QVariant(text) : QVariant();
}

void CellDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const
{
    const Cell cell = cellAt(index);
    const QRect& rect = option.rect;
    const auto* view = qobject_cast<const QTreeView*>(option.widget);
    painter->save();
    if (option.state.testFlag(QStyle::State_Selected)) {
        const bool focused = view && view->hasFocus();
        painter->fillRect(rect, tint(cell.tint.value_or(Tone::Accent), focused ? 0.22 : 0.15));
        if (index.column() == 0)
            painter->fillRect(rect.left(), rect.top(), 3, rect.height(),
                              foreground(focused ? Tone::Accent : Tone::Muted));
    } else if (cell.tint) {
        painter->fillRect(rect, tint(*cell.tint, 0.08));
    }
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setFont(option.font);
    painter->setPen(foreground(Tone::Muted));
    painter->drawText(rect.adjusted(margin, 0, 0, 0), Qt::AlignVCenter, cell.gutter);

    const QRect iconArea(rect.left() + iconOffset(cell, option.font), rect.center().y() - iconWidth / 2 + 1, iconWidth,
                         iconWidth);
    if (cell.arrow == Cell::Arrow::Shown && view)
        icon(view->isExpanded(index.siblingAtColumn(0)) ? "expanded" : "collapsed", Tone::Muted)
            .paint(painter, iconArea.translated(-iconWidth - 2, 0));
    if (!cell.icon.isEmpty())
        icon(cell.icon, cell.iconTone).paint(painter, iconArea);
    QRect text = rect.adjusted(textOffset(cell, option.font), 0, -gap, 0);
    text.setRight(paintTags(*painter, text, cell.tags));
    paintSpans(*painter, text, option.font, cell.spans);
    painter->restore();
}

QSize CellDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const
{
    return {option.fontMetrics.horizontalAdvance(index.data().toString()) + 3 * margin,
            option.fontMetrics.height() + 10};
}

void showAsCells(QTreeView* view, const QString& name)
{
    view->setAccessibleName(name);
    view->setProperty("flat", true);
    view->setItemDelegate(new CellDelegate(view));
    view->setUniformRowHeights(true);
    view->setIndentation(0);
    view->setEditTriggers(QAbstractItemView::NoEditTriggers);
    view->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    view->header()->setSectionsMovable(false);
}

QTreeWidgetItem* makeCellItem(const Cell& cell)
{
    auto* item = new QTreeWidgetItem;
    for (const int role : {cellRole, int{Qt::DisplayRole}, int{Qt::ToolTipRole}, int{Qt::AccessibleTextRole}})
        item->setData(0, role, cellData(cell, role));
    return item;
}

void fitToRows(QTreeWidget& list)
{
    constexpr int mostRows = 5;
    int rows = 0;
    for (const QTreeWidgetItem* item = list.topLevelItem(0); item && rows < mostRows; item = list.itemBelow(item))
        ++rows;
    list.setFixedHeight(list.header()->sizeHint().height() + rows * std::max(0, list.sizeHintForRow(0)) + 2);
}

Span spanAt(const QTreeView& view, const QPoint& point)
{
    const QModelIndex index = view.indexAt(point);
    const Cell cell = cellAt(index);
    int right = view.visualRect(index).left() + textOffset(cell, view.font());
    for (const Span& span : cell.spans) {
        right += QFontMetrics(fontOf(view.font(), span.style)).horizontalAdvance(span.text);
        if (point.x() < right)
            return span;
    }
    return {};
}

bool toggleBranchAt(QTreeView& view, const QPoint& point)
{
    const QModelIndex index = view.indexAt(point);
    const Cell cell = cellAt(index);
    if (cell.arrow != Cell::Arrow::Shown || point.x() >= view.visualRect(index).left() + iconOffset(cell, view.font()))
        return false;
    view.setExpanded(index.siblingAtColumn(0), !view.isExpanded(index.siblingAtColumn(0)));
    return true;
}

} // namespace whittle::widgets
