#include "widgets/failure/state_view.hpp"

#include <QHeaderView>
#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>

namespace whittle::widgets {

StateView::StateView()
{
    showAsCells(this, tr("States"));
    setFont(codeFont());
    setModel(states_);
    header()->setSectionResizeMode(QHeaderView::Stretch);
    connect(this, &QTreeView::expanded, [this](const QModelIndex& index) { openedByUser_[pathTo(index)] = true; });
    connect(this, &QTreeView::collapsed, [this](const QModelIndex& index) { openedByUser_[pathTo(index)] = false; });
}

void StateView::setTest(const engine::TestInfo& test)
{
    setColumnHidden(0, !test.hasModel);
    states_->setSutTitle(test.scripted ? tr("Variables") : tr("SUT"));
}

void StateView::setTrace(const engine::Trace& trace, engine::RefNames names)
{
    states_->setTrace(trace, std::move(names));
}

QString StateView::pathTo(const QModelIndex& index) const
{
    return index.parent().isValid() ? pathTo(index.parent()) + '\n' + states_->keyOf(index) : QString();
}

void StateView::reopen(const QModelIndex& branch, const QString& path)
{
    expand(branch);
    const int rows = states_->rowCount(branch);
    // If the state has only a few top-level fields, they are opened by default.
    const bool opensByDefault = path.isEmpty() && rows <= 3;
    const auto inside = [prefix = path + '\n'](const QString& other) { return other.startsWith(prefix); };
    if (!opensByDefault && std::none_of(openedByUser_.keyBegin(), openedByUser_.keyEnd(), inside))
        return;
    for (int row = 0; row < rows; ++row) {
        const QModelIndex child = states_->index(row, 0, branch);
        if (!states_->hasChildren(child))
            continue;
        const QString childPath = path + '\n' + states_->keyOf(child);
        if (openedByUser_.value(childPath, opensByDefault && !StateModel::isListItem(child)))
            reopen(child, childPath);
    }
}

void StateView::setStates(StateModel::State model, StateModel::State sut)
{
    const int scrolled = verticalScrollBar()->value();
    const QSignalBlocker notByTheUser(this);
    states_->setStates(std::move(model), std::move(sut));
    QModelIndex marked = states_->index(0, 0);
    if (openedByUser_.value({}, true))
        reopen(marked, {});
    while (states_->hasChildren(marked) && openedByUser_.value(pathTo(marked), true)) {
        const QModelIndex inner = states_->firstMarked(marked);
        if (!inner.isValid())
            break;
        expand(marked);
        marked = inner;
    }
    executeDelayedItemsLayout();
    verticalScrollBar()->setValue(scrolled);
    if (marked.parent().isValid() && !viewport()->rect().contains(visualRect(marked).center()))
        scrollTo(marked, PositionAtCenter);
}

void StateView::mousePressEvent(QMouseEvent* event)
{
    if (toggleBranchAt(*this, event->pos()))
        return;
    QTreeView::mousePressEvent(event);
    if (const auto maker = referenceAt(*this, event->pos()))
        emit referenceChosen(*maker);
}

void StateView::currentChanged(const QModelIndex& current, const QModelIndex& previous)
{
    QTreeView::currentChanged(current, previous);
    if (const auto maker = states_->referenceOf(current))
        emit referenceChosen(*maker);
}

void StateView::paintEvent(QPaintEvent* event)
{
    QTreeView::paintEvent(event);
    if (!isColumnHidden(0))
        QPainter(viewport()).fillRect(columnViewportPosition(1), 0, 1, height(), ruleColor());
}

} // namespace whittle::widgets
