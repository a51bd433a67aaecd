#pragma once

#include "widgets/coverage/chart_view.hpp"

#include <QGraphicsScene>

class QBarSet;
class QChart;
class QScatterSeries;
class QValueAxis;

namespace whittle::widgets {

/// The Qt Charts scene behind a BarChart, which shows `count` categories starting at `first`.
/// Build a new one when `fits` returns false. If only the numbers change, `setValues` moves the bars.
class BarPlot {
public:
    /// The height of the legend, the value axis and the margins.
    static constexpr int frameHeight = 110;

    BarPlot(const ChartData& data, QSize size, int first, int count);

    bool fits(const ChartData& data, QSize size, int first, int count) const;
    void setValues(const ChartData& data);
    void paint(QPainter& painter, const ChartData& data);
    /// Returns the strip of the plot that a category occupies, or an empty rectangle if it is out of sight.
    QRectF bandOf(int category) const;
    std::optional<ChartView::Spot> spotAt(const ChartData& data, const QPointF& point) const;

private:
    static QStringList frameOf(const ChartData& data);
    /// Qt Charts counts rows from the bottom.
    int slotOf(int category) const { return rows_ ? first_ + count_ - 1 - category : category - first_; }
    QPointF pointOf(int category, double value) const;
    QStringList namesOf(const ChartData& data) const;
    void addSeries(const ChartData& data);

    bool rows_;
    QSize size_;
    int first_;
    int count_;
    QStringList frame_;
    QGraphicsScene scene_;
    QChart* chart_;
    QValueAxis* values_;
    /// Each entry is paired with its index in ChartData::series.
    std::vector<std::pair<int, QBarSet*>> sets_;
    std::vector<std::pair<int, QScatterSeries*>> markers_;
};

} // namespace whittle::widgets
