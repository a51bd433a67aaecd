#pragma once

#include "widgets/failure/step_model.hpp"

namespace whittle::widgets {

/// The list of steps. Left and Right work like Up and Down, and a step can be dragged to another place.
class StepList : public QTreeView {
    Q_OBJECT
public:
    explicit StepList(StepModel* steps);
    void setEditable(bool editable) { editable_ = editable; }

signals:
    void moveRequested(whittle::engine::StepId step, whittle::engine::StepId target);

protected:
    QModelIndex moveCursor(CursorAction action, Qt::KeyboardModifiers modifiers) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    StepModel* steps_;
    bool editable_ = false;
    QPersistentModelIndex dragged_;
    QPersistentModelIndex target_;
    QPoint pressedAt_;
};

} // namespace whittle::widgets
