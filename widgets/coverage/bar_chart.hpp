#pragma once

#include "widgets/coverage/chart_view.hpp"

namespace whittle::widgets {

class BarPlot;

/// Bars drawn by Qt Charts. Only the categories in sight are given to it, so the axes stay put while a long chart
/// scrolls, and a thousand commands cost no more than twenty.
class BarChart : public ChartView {
    Q_OBJECT
public:
    BarChart();
    ~BarChart() override;
    QRectF areaOf(Spot spot) const override;

protected:
    void arrange() override;
    std::optional<Spot> spotAt(const QPointF& point) const override;
    QString describe(Spot spot) const override;
    void reveal(Spot spot) override;
    void paintVisible(QPainter& painter) override;
    QSize wholeSize() const override;
    void paintWhole(QPainter& painter) override;
    void scrollContentsBy(int dx, int dy) override;

private:
    int rowHeight() const;

    std::unique_ptr<BarPlot> plot_;
};

} // namespace whittle::widgets
