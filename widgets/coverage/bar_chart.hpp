#pragma once

#include "widgets/coverage/chart_view.hpp"

namespace whittle::widgets {

class BarPlot;

/// Shows a ChartData as bars, drawn by Qt Charts.
/// Qt Charts is given only the visible categories, so the axes stay in place while a long chart scrolls.
/// For the same reason, a thousand commands cost no more than twenty.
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
