#include "widgets/state/state_view.hpp"

#include <QHeaderView>
#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>

namespace whittle::widgets {

namespace {

/// Marked branches stop opening by themselves once about this many rows are in view.
constexpr int mostOpenedRows = 40;

/// The tree shares its height with the source, so its rows are closer together than those of other lists.
class TightCellDelegate : public CellDelegate {
public:
    using CellDelegate::CellDelegate;

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        return CellDelegate::sizeHint(option, index).shrunkBy({0, 2, 0, 3});
    }
};

/// Returns true for a list item that is short enough to be read whole in its own row.
bool fitsItsRow(const QModelIndex& item)
{
    constexpr int longest = 26;
    return StateModel::isListItem(item) && item.data().toString().size() <= longest &&
           item.siblingAtColumn(sutColumn).data().toString().size() <= longest;
}

/// Returns the first child in which model and SUT differ, or else the first that changed.
QModelIndex firstMarkedChild(const QModelIndex& branch)
{
    const QAbstractItemModel& model = *branch.model();
    for (const auto test : {StateModel::differs, StateModel::isMarked})
        for (int row = 0; row < model.rowCount(branch); ++row)
            if (const QModelIndex child = model.index(row, 0, branch); test(child))
                return child;
    return {};
}

} // namespace

StateView::StateView()
{
    showAsCells(this, tr("States"));
    setItemDelegate(new TightCellDelegate(this));
    setFont(codeFont());
    setModel(states_);
    header()->setSectionResizeMode(QHeaderView::Stretch);
    connect(this, &QTreeView::expanded,
            [this](const QModelIndex& index) { openedByUser_[states_->keyOf(index)] = true; });
    connect(this, &QTreeView::collapsed,
            [this](const QModelIndex& index) { openedByUser_[states_->keyOf(index)] = false; });
}

void StateView::setTest(const engine::TestInfo& test)
{
    setColumnHidden(modelColumn, !test.hasModel);
    states_->setSutTitle(test.scripted ? tr("Variables") : tr("SUT"));
}

void StateView::open(const QModelIndex& branch, int& budget)
{
    expand(branch);
    const int rows = states_->rowCount(branch);
    budget -= rows;
    const QModelIndex first = firstMarkedChild(branch);
    // With nothing marked, the fields of a small state are opened.
    const bool opensAll = !branch.parent().isValid() && !first.isValid() && rows <= 3;
    for (int row = 0; row < rows; ++row) {
        const QModelIndex child = states_->index(row, 0, branch);
        if (!states_->hasChildren(child))
            continue;
        bool opens = opensAll && !StateModel::isListItem(child);
        if (child == first || (budget > 0 && StateModel::isMarked(child)))
            opens = !StateModel::isFold(child) && !fitsItsRow(child) && firstMarkedChild(child).isValid();
        if (openedByUser_.value(states_->keyOf(child), opens))
            open(child, budget);
    }
}

QModelIndex StateView::firstMark() const
{
    QModelIndex mark = states_->index(0, 0);
    while (isExpanded(mark) && firstMarkedChild(mark).isValid())
        mark = firstMarkedChild(mark);
    return mark;
}

void StateView::openAround(const QModelIndex& index)
{
    const QSignalBlocker notByTheUser(this);
    for (QModelIndex above = index.parent(); above.isValid(); above = above.parent())
        expand(above);
}

std::optional<EntryPlace> StateView::placeOf(const EntryAddress& address) const
{
    const engine::Value* state = states_->state(address.layer(), address.column());
    const std::optional<engine::EntryPath> path = state ? address.pathIn(*state) : std::nullopt;
    return path ? std::optional(EntryPlace{address.layer(), address.column(), *path}) : std::nullopt;
}

void StateView::reselect(const EntryPlace& place, Scroll scroll)
{
    const QModelIndex index = states_->indexOf(place);
    if (scroll == Scroll::Stay)
        openAround(index);
    setAutoScroll(false);
    setCurrentIndex(index);
    setAutoScroll(true);
}

void StateView::setTree(std::shared_ptr<StateTree> tree, Scroll scroll)
{
    const int scrolled = verticalScrollBar()->value();
    std::optional<EntryAddress> selected;
    if (const std::optional<EntryPlace> place = states_->placeOf(chosen()))
        selected.emplace(*states_->state(place->layer, place->column), *place);
    const bool untouched = scrolled == 0 && !selected;
    {
        const QSignalBlocker notByTheUser(this);
        states_->setTree(std::move(tree));
        for (int row = 0; row < states_->rowCount(); ++row) {
            int budget = mostOpenedRows;
            if (const QModelIndex root = states_->index(row, 0); openedByUser_.value(states_->keyOf(root), true))
                open(root, budget);
        }
        if (const std::optional<EntryPlace> place = selected ? placeOf(*selected) : std::nullopt)
            reselect(*place, scroll);
    }
    executeDelayedItemsLayout();
    verticalScrollBar()->setValue(scrolled);
    const QModelIndex mark = firstMark();
    const QRect markArea = visualRect(mark.siblingAtColumn(sutColumn));
    if ((scroll == Scroll::ToMark || untouched) && mark.parent().isValid() && !viewport()->rect().contains(markArea))
        scrollTo(mark, PositionAtCenter);
    emit chosenChanged();
}

void StateView::reveal(const EntryPlace& place)
{
    const QModelIndex index = states_->indexOf(place);
    openAround(index);
    executeDelayedItemsLayout();
    const bool inView = viewport()->rect().contains(visualRect(index));
    setCurrentIndex(index);
    if (!inView)
        scrollTo(index, PositionAtCenter);
}

void StateView::reveal(const EntryAddress& address)
{
    if (const std::optional<EntryPlace> place = placeOf(address))
        reveal(*place);
}

QModelIndex StateView::chosen() const
{
    const QModelIndex current = currentIndex();
    if (!current.isValid() || states_->placeOf(current))
        return current;
    const QModelIndex other = current.siblingAtColumn(1 - current.column());
    return states_->placeOf(other) ? other : current;
}

void StateView::followLink()
{
    if (const std::optional<EntryPlace> target = states_->linkOf(chosen()))
        reveal(*target);
}

void StateView::mousePressEvent(QMouseEvent* event)
{
    if (toggleBranchAt(*this, event->pos()))
        return;
    QTreeView::mousePressEvent(event);
    const Span span = spanAt(*this, event->pos());
    if (span.reference)
        emit referenceChosen(*span.reference);
    else if (span.style == Span::Style::Link && event->button() == Qt::LeftButton)
        followLink();
}

void StateView::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    const QModelIndex row = currentIndex().siblingAtColumn(0);
    if (key == Qt::Key_Return || key == Qt::Key_Enter) {
        if (states_->linkOf(chosen()))
            followLink();
        else if (row.isValid() && states_->hasChildren(row))
            setExpanded(row, !isExpanded(row));
    } else if (event->modifiers().testFlag(Qt::ShiftModifier) && (key == Qt::Key_Left || key == Qt::Key_Right)) {
        const bool toModel = key == Qt::Key_Left && !isColumnHidden(modelColumn);
        setCurrentIndex(row.siblingAtColumn(toModel ? modelColumn : sutColumn));
    } else if (key == Qt::Key_Asterisk) {
        // QTreeView would open every row below, which can be a hundred thousand.
        expandRecursively(row, 1);
    } else {
        QTreeView::keyPressEvent(event);
    }
}

void StateView::currentChanged(const QModelIndex& current, const QModelIndex& previous)
{
    QTreeView::currentChanged(current, previous);
    viewport()->update();
    if (const auto maker = states_->referenceOf(current))
        emit referenceChosen(*maker);
    emit chosenChanged();
}

void StateView::paintEvent(QPaintEvent* event)
{
    QTreeView::paintEvent(event);
    if (isColumnHidden(modelColumn))
        return;
    QPainter painter(viewport());
    painter.fillRect(columnViewportPosition(sutColumn), 0, 1, height(), ruleColor());
    if (const QRect cell = visualRect(chosen()); !cell.isEmpty()) {
        painter.setPen(foreground(hasFocus() ? Tone::Accent : Tone::Muted));
        painter.drawRect(cell.adjusted(0, 0, -1, -1));
    }
}

} // namespace whittle::widgets
