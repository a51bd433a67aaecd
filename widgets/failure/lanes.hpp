#pragma once

#include "widgets/failure/step_model.hpp"

namespace whittle::widgets {

/// A lane for each thread of a concurrent case, with its calls as bars in time. A line joins the calls in the order
/// that the model accepts.
class Lanes : public QWidget {
    Q_OBJECT
public:
    explicit Lanes(const StepModel* steps);
    void setCurrentRow(int row);
    /// Empty for a row that is in no lane.
    QRectF barOf(int row) const;

signals:
    void rowChosen(int row);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    struct Call {
        int row = 0;
        int lane = 0;
        /// Columns: only the order of the ticks means anything.
        int began = 0;
        int ended = 0;
        /// Its place in the accepted order, from 1; 0 if it has none.
        int place = 0;
        QString text;
    };

    void arrange();
    QRectF barOf(const Call& call) const;
    const Call* callAt(const QPoint& point) const;
    int laneHeight() const;
    void paintCall(QPainter& painter, const Call& call) const;

    const StepModel* steps_;
    std::vector<Call> calls_;
    int lanes_ = 0;
    int columns_ = 1;
    int current_ = 0;
};

} // namespace whittle::widgets
