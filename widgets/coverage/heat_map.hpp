#pragma once

#include "widgets/coverage/chart_view.hpp"

namespace whittle::widgets {

/// Shows counts as shaded cells, and marks the cells whose count is 0. The names stay in place while the cells scroll.
class HeatMap : public ChartView {
    Q_OBJECT
public:
    QRectF areaOf(Spot spot) const override;

protected:
    void arrange() override;
    std::optional<Spot> spotAt(const QPointF& point) const override;
    QString describe(Spot spot) const override;
    void reveal(Spot spot) override;
    void paintVisible(QPainter& painter) override;
    QSize wholeSize() const override;
    void paintWhole(QPainter& painter) override;

private:
    QPoint scrolled() const;
    void paint(QPainter& painter, const QSize& size, const QPoint& offset) const;
    void paintCell(QPainter& painter, const QRect& area, double value) const;
    void paintNames(QPainter& painter, const QRect& cells, const QPoint& origin) const;

    /// The top left corner of the cells.
    QPoint corner_;
    QSize cell_{1, 1};
    bool upright_ = true;
    double highest_ = 0;
};

} // namespace whittle::widgets
