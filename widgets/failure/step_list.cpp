#include "widgets/failure/step_list.hpp"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

namespace whittle::widgets {

StepList::StepList(StepModel* steps) : steps_(steps)
{
    showAsCells(this, tr("Steps"));
    setFont(codeFont());
    setHeaderHidden(true);
    setModel(steps);
    setContextMenuPolicy(Qt::ActionsContextMenu);
}

QModelIndex StepList::moveCursor(CursorAction action, Qt::KeyboardModifiers modifiers)
{
    if (action == MoveLeft)
        action = MoveUp;
    else if (action == MoveRight)
        action = MoveDown;
    return QTreeView::moveCursor(action, modifiers);
}

void StepList::mousePressEvent(QMouseEvent* event)
{
    const std::optional<engine::StepId> maker = spanAt(*this, event->pos()).reference;
    const QModelIndex pressed = indexAt(event->pos());
    if (!pressed.isValid())
        return;
    QTreeView::mousePressEvent(event);
    if (maker)
        steps_->follow(maker);
    pressedAt_ = event->pos();
    dragged_ = editable_ && event->button() == Qt::LeftButton && pressed.row() > 0 ? pressed : QModelIndex();
}

void StepList::mouseMoveEvent(QMouseEvent* event)
{
    if (!dragged_.isValid() || (event->pos() - pressedAt_).manhattanLength() < QApplication::startDragDistance())
        return;
    const QModelIndex under = indexAt({1, event->pos().y()});
    target_ = under.isValid() ? under : steps_->index(event->pos().y() < 0 ? 0 : steps_->rowCount() - 1);
    scrollTo(target_);
    viewport()->setCursor(Qt::ClosedHandCursor);
    viewport()->update();
}

void StepList::mouseReleaseEvent(QMouseEvent* event)
{
    QTreeView::mouseReleaseEvent(event);
    const QModelIndex from = std::exchange(dragged_, {});
    const QModelIndex to = std::exchange(target_, {});
    viewport()->unsetCursor();
    viewport()->update();
    if (from.isValid() && to.isValid() && from != to)
        emit moveRequested(steps_->rowAt(from.row()).id(), steps_->rowAt(to.row()).id());
}

void StepList::paintEvent(QPaintEvent* event)
{
    QTreeView::paintEvent(event);
    if (!target_.isValid() || target_ == dragged_)
        return;
    const QRect row = visualRect(target_);
    const bool below = target_.row() > dragged_.row() || target_.row() == 0;
    QPainter(viewport()).fillRect(0, below ? row.bottom() : row.top() - 1, row.width(), 2, foreground(Tone::Accent));
}

} // namespace whittle::widgets
