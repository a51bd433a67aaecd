#pragma once

#include "widgets/coverage/chart_data.hpp"

#include <QAbstractScrollArea>

namespace whittle::widgets {

/// The base class of BarChart, HeatMap and GraphView. Call `setChart` to show data.
/// It handles the mouse and keyboard cursor, tooltips, clicks, and export as an image.
class ChartView : public QAbstractScrollArea {
    Q_OBJECT
public:
    struct Spot {
        int category = 0;
        int series = 0;

        friend bool operator==(const Spot&, const Spot&) = default;
    };

    ChartView();
    void setChart(ChartData chart);
    const ChartData& chart() const { return chart_; }
    /// Returns the spot's rectangle in viewport coordinates.
    virtual QRectF areaOf(Spot spot) const = 0;

    /// These render the whole chart, including what is scrolled out of sight.
    QByteArray png();
    QByteArray svg();

signals:
    void casesRequested(const whittle::widgets::CaseFilter& filter);

protected:
    /// Lays the chart out again after a change of the data, the size or the theme.
    virtual void arrange() = 0;
    virtual std::optional<Spot> spotAt(const QPointF& point) const = 0;
    virtual QString describe(Spot spot) const = 0;
    virtual void reveal(Spot spot) = 0;
    virtual void paintVisible(QPainter& painter) = 0;
    virtual QSize wholeSize() const = 0;
    virtual void paintWhole(QPainter& painter) = 0;

    bool event(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void moveCursor(std::optional<Spot> spot);

    ChartData chart_;
    std::optional<Spot> cursor_;
};

} // namespace whittle::widgets
