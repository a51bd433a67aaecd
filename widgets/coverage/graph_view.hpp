#pragma once

#include "widgets/coverage/chart_view.hpp"

#include <QPainterPath>

class QProcess;

namespace whittle::widgets {

/// Shows a ChartData as a graph. Graphviz's `dot` lays it out in the background, from the sizes of the texts alone.
class GraphView : public ChartView {
    Q_OBJECT

public:
    QRectF areaOf(Spot spot) const override;
    ~GraphView() override;

protected:
    void arrange() override;
    std::optional<Spot> spotAt(const QPointF& point) const override;
    QString describe(Spot spot) const override;
    void reveal(Spot spot) override;
    void paintVisible(QPainter& painter) override;
    QSize wholeSize() const override;
    void paintWhole(QPainter& painter) override;

private:
    struct DrawnEdge {
        QPainterPath curve;
        QPointF tip;
        QRectF label;
    };

    QSizeF sizeOf(const QString& text) const;
    QByteArray dotInput() const;
    void startLayout();
    void readLayout(const QByteArray& json);
    void fitScrollBars();
    /// Maps the layout to the viewport.
    QTransform placement() const;

    /// What `dot` was last given. The layout below belongs to it, and is empty until `dot` has answered.
    QByteArray input_;
    QProcess* dot_ = nullptr;
    QString problem_;
    QSizeF size_;
    std::vector<QRectF> nodes_;
    std::vector<DrawnEdge> edges_;
};

} // namespace whittle::widgets
