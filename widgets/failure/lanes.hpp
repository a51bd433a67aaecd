#pragma once

#include "widgets/failure/step_model.hpp"

namespace whittle::widgets {

/// Draws a lane for each thread of a concurrent case, with its calls as bars in time.
/// A badge gives the call's number in the step list.
class Lanes : public QWidget {
    Q_OBJECT
public:
    explicit Lanes(const StepModel* steps);
    void setCurrentRow(int row);
    /// Returns an empty rectangle for a row that is in no lane.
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
        /// These are column numbers, because only the order of the recorded ticks has a meaning.
        int began = 0;
        int ended = 0;
        std::size_t number = 0;
        /// It is in the longest order that the model accepts.
        bool accepted = false;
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
