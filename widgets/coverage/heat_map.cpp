#include "widgets/coverage/heat_map.hpp"

#include "widgets/common/text.hpp"

#include <QPainter>
#include <QScrollBar>

#include <cmath>

namespace whittle::widgets {

namespace {

constexpr int margin = 12;
constexpr int widestRowName = 180;
constexpr int widestColumnName = 110;
constexpr int widestCell = 170;
constexpr int tallestCell = 72;

} // namespace

void HeatMap::arrange()
{
    const QFontMetrics metrics = fontMetrics();
    int rowName = 0;
    int columnName = 0;
    highest_ = 0;
    for (const QString& name : chart().categories)
        rowName = std::clamp(metrics.horizontalAdvance(name) + 1, rowName, widestRowName);
    for (const Series& column : chart().series) {
        columnName = std::clamp(metrics.horizontalAdvance(column.name) + 1, columnName, widestColumnName);
        for (const double value : column.values)
            highest_ = std::max(highest_, value);
    }
    const int line = metrics.height();
    const int columns = std::max(1, countOf(chart().series));
    const int rows = std::max(1, countOf(chart().categories));
    corner_.setX(2 * margin + line + rowName + margin);
    const int width = viewport()->width() - corner_.x() - margin;
    cell_.setWidth(std::clamp(width / columns, line - 2, widestCell));
    upright_ = cell_.width() >= columnName + 6;
    corner_.setY(margin + line + (upright_ ? line : columnName) + margin);
    const int height = viewport()->height() - corner_.y() - margin;
    cell_.setHeight(std::clamp(height / rows, line, tallestCell));

    const auto fit = [](QScrollBar* bar, int content, int room, int step) {
        bar->setRange(0, std::max(0, content - room));
        bar->setPageStep(room);
        bar->setSingleStep(step);
    };
    fit(horizontalScrollBar(), columns * cell_.width(), width, cell_.width());
    fit(verticalScrollBar(), rows * cell_.height(), height, cell_.height());
}

QPoint HeatMap::scrolled() const
{
    return {horizontalScrollBar()->value(), verticalScrollBar()->value()};
}

QRectF HeatMap::areaOf(Spot spot) const
{
    return {corner_ - scrolled() + QPoint(spot.series * cell_.width(), spot.category * cell_.height()), cell_};
}

std::optional<ChartView::Spot> HeatMap::spotAt(const QPointF& point) const
{
    const QPoint inside = point.toPoint() - corner_;
    const Spot spot{(inside + scrolled()).y() / cell_.height(), (inside + scrolled()).x() / cell_.width()};
    if (inside.x() < 0 || inside.y() < 0 || spot.category >= chart().categories.size() ||
        spot.series >= countOf(chart().series))
        return std::nullopt;
    return spot;
}

QString HeatMap::describe(Spot spot) const
{
    const Series& column = chart().series[spot.series];
    const auto count = static_cast<std::uint64_t>(column.values[spot.category]);
    return QString("%1: %2\n%3: %4\n%5")
        .arg(chart().categoryTitle, chart().categories[spot.category], chart().seriesTitle, column.name,
             count == 0 ? tr("Never") : countText(count, "time"));
}

void HeatMap::reveal(Spot spot)
{
    const auto bring = [](QScrollBar* bar, int from, int length) {
        bar->setValue(std::min(from, std::max(bar->value(), from + length - bar->pageStep())));
    };
    bring(horizontalScrollBar(), spot.series * cell_.width(), cell_.width());
    bring(verticalScrollBar(), spot.category * cell_.height(), cell_.height());
}

void HeatMap::paintCell(QPainter& painter, const QRect& area, double value) const
{
    const bool roomy = area.width() >= 48;
    if (value == 0) {
        painter.fillRect(area, tint(Tone::Bad, 0.09));
        painter.setPen(foreground(Tone::Bad));
        painter.drawText(area, Qt::AlignCenter, roomy ? tr("never") : "×");
        return;
    }
    const double strength = 0.12 + 0.78 * std::sqrt(value / highest_);
    painter.fillRect(area, tint(Tone::Accent, strength));
    if (roomy) {
        painter.setPen(strength > 0.62 ? background() : foreground(Tone::Plain));
        painter.drawText(area, Qt::AlignCenter, roundedText(value));
    }
}

void HeatMap::paintNames(QPainter& painter, const QRect& cells, const QPoint& origin) const
{
    const QFontMetrics metrics = fontMetrics();
    const auto sideways = [&](const QRect& area, int alignment, const QString& text) {
        painter.save();
        painter.translate(area.bottomLeft());
        painter.rotate(-90);
        painter.drawText(QRect({}, area.size().transposed()), alignment | Qt::TextDontClip, text);
        painter.restore();
    };
    painter.setPen(foreground(Tone::Muted));
    painter.drawText(QRect(cells.left(), margin / 2, cells.width(), metrics.height()),
                     Qt::AlignCenter | Qt::TextDontClip, chart().seriesTitle);
    sideways({margin, cells.top(), metrics.height(), cells.height()}, Qt::AlignCenter, chart().categoryTitle);

    painter.setPen(foreground(Tone::Plain));
    for (int row = 0; row < chart().categories.size(); ++row) {
        const QRect area(0, origin.y() + row * cell_.height(), cells.left() - margin / 2, cell_.height());
        if (cells.contains(cells.left(), area.center().y()))
            painter.drawText(area, Qt::AlignRight | Qt::AlignVCenter,
                             metrics.elidedText(chart().categories[row], Qt::ElideMiddle, widestRowName));
    }
    for (int column = 0; column < countOf(chart().series); ++column) {
        const QRect area(origin.x() + column * cell_.width(), 0, cell_.width(), cells.top() - margin / 3);
        if (!cells.contains(area.center().x(), cells.top()))
            continue;
        const QString name = metrics.elidedText(chart().series[column].name, Qt::ElideMiddle,
                                                upright_ ? cell_.width() - 4 : widestColumnName);
        if (upright_)
            painter.drawText(area, Qt::AlignHCenter | Qt::AlignBottom, name);
        else
            sideways(area, Qt::AlignVCenter, name);
    }
}

void HeatMap::paint(QPainter& painter, const QSize& size, const QPoint& offset) const
{
    const QPoint origin = corner_ - offset;
    const QRect cells = QRect(corner_, size) & QRect({}, size) & QRect(-offset, wholeSize() - QSize(margin, margin));
    paintNames(painter, cells, origin);
    const int columns = std::min(countOf(chart().series), (cells.right() - origin.x()) / cell_.width() + 1);
    const int rows = std::min(countOf(chart().categories), (cells.bottom() - origin.y()) / cell_.height() + 1);
    painter.setClipRect(cells);
    for (int column = offset.x() / cell_.width(); column < columns; ++column)
        for (int row = offset.y() / cell_.height(); row < rows; ++row)
            paintCell(painter, {origin + QPoint(column * cell_.width(), row * cell_.height()), cell_ - QSize(1, 1)},
                      chart().series[column].values[row]);
}

void HeatMap::paintVisible(QPainter& painter)
{
    paint(painter, viewport()->size(), scrolled());
}

QSize HeatMap::wholeSize() const
{
    return {corner_.x() + countOf(chart().series) * cell_.width() + margin,
            corner_.y() + countOf(chart().categories) * cell_.height() + margin};
}

void HeatMap::paintWhole(QPainter& painter)
{
    paint(painter, wholeSize(), {});
}

} // namespace whittle::widgets
