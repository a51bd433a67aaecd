#include "widgets/failure/shrink_chart.hpp"

#include "widgets/common/text.hpp"
#include "widgets/common/theme.hpp"

#include <QPainter>
#include <cmath>

namespace whittle::widgets {

ShrinkChart::ShrinkChart()
{
    setFixedSize(220, 66);
    setAccessibleName(tr("Shrinking"));
}

void ShrinkChart::setShrinking(const engine::Shrinking& shrinking)
{
    shrinking_ = shrinking;
    setVisible(!shrinking.history.empty());
    if (shrinking.history.empty())
        return;
    setAccessibleDescription(tr("From %1 to %2 in %3")
                                 .arg(countText(shrinking.history.front().length),
                                      countText(shrinking.history.back().length, "step"),
                                      countText(shrinking.attempts, "attempt")));
    setToolTip(accessibleDescription());
    update();
}

void ShrinkChart::paintEvent(QPaintEvent*)
{
    QPainter painter(this);
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.85);
    painter.setFont(small);
    const int line = painter.fontMetrics().height();
    const double longest = std::max(1U, std::ranges::max(shrinking_.history, {}, &Point::length).length);
    const std::uint64_t attempts = std::max({shrinking_.attempts, shrinking_.history.back().attempt, 1UL});
    const QRectF plot(4, line + 3.5, width() - 8, height() - 2 * line - 6);
    const auto x = [&](std::uint64_t attempt) {
        return plot.left() + plot.width() * std::log1p(attempt) / std::log1p(attempts);
    };
    QPolygonF curve;
    for (const Point& point : shrinking_.history) {
        if (!curve.isEmpty())
            curve << QPointF(x(point.attempt), curve.last().y());
        curve << QPointF(curve.isEmpty() ? plot.left() : x(point.attempt),
                         plot.bottom() - plot.height() * point.length / longest);
    }
    curve << QPointF(plot.right(), curve.last().y());

    painter.setPen(foreground(Tone::Muted));
    painter.drawText(rect().adjusted(4, 0, -4, 0), Qt::AlignTop | Qt::AlignRight,
                     tr("Steps: %1 → %2").arg(shrinking_.history.front().length).arg(shrinking_.history.back().length));
    painter.drawText(rect().adjusted(4, 0, -4, 0), Qt::AlignBottom | Qt::AlignRight,
                     tr("%1 (log scale)").arg(countText(attempts, "attempt")));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(tint(Tone::Accent, 0.22));
    painter.drawPolygon(QPolygonF(curve) << plot.bottomRight() << plot.bottomLeft());
    painter.setPen(tint(Tone::Plain, 0.35));
    painter.drawLine(plot.bottomLeft(), plot.bottomRight());
    painter.setPen(QPen(foreground(Tone::Accent), 1.5));
    painter.drawPolyline(curve);
}

} // namespace whittle::widgets
