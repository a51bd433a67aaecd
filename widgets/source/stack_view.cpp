#include "widgets/source/stack_view.hpp"

#include "core/display/stack_text.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/common/text.hpp"

#include <QHeaderView>

namespace whittle::widgets {

namespace {

constexpr int frameRole = cellRole + 1;

} // namespace

StackView::StackView()
{
    showAsCells(this, tr("Stack"));
    setHeaderLabel(tr("Stack"));
    setObjectName("stack");
    setExpandsOnDoubleClick(false);
    connect(this, &QTreeWidget::itemSelectionChanged, this, &StackView::chooseSelected);
    for (const auto signal : {&QTreeWidget::itemClicked, &QTreeWidget::itemActivated})
        connect(this, signal, this, [this](QTreeWidgetItem* item) {
            item->setExpanded(!item->isExpanded());
            chooseSelected();
        });
    for (const auto signal : {&QTreeWidget::itemExpanded, &QTreeWidget::itemCollapsed})
        connect(this, signal, this, &StackView::fitRows);
    hide();
}

void StackView::setStack(const std::vector<engine::StackFrame>& stack)
{
    if (stack == stack_)
        return;
    const QSignalBlocker quiet(this);
    clear();
    stack_ = stack;
    for (const engine::StackPart& part : engine::foldStack(stack)) {
        if (!part.folded) {
            addTopLevelItem(makeFrameItem(part.first, 0));
            continue;
        }
        QTreeWidgetItem* fold =
            makeCellItem({.arrow = Cell::Arrow::Shown, .spans = {{lineOf(engine::foldText(part)), Tone::Muted}}});
        for (std::size_t i = 0; i < part.count; ++i)
            fold->addChild(makeFrameItem(part.first + i, 1));
        addTopLevelItem(fold);
    }
    fitRows();
    setVisible(!stack.empty());
}

QTreeWidgetItem* StackView::makeFrameItem(std::size_t index, int indent) const
{
    const engine::StackFrame& frame = stack_[index];
    QTreeWidgetItem* item =
        makeCellItem({.indent = indent,
                      .arrow = Cell::Arrow::Blank,
                      .spans = {{shortened(QString::fromStdString(engine::functionText(frame)), 300)}},
                      .tags = {{QString::fromStdString(engine::locationText(frame)),
                                frame.place.file.empty() ? Tone::Muted : Tone::Accent}}});
    item->setData(0, frameRole, static_cast<qulonglong>(index));
    return item;
}

engine::Place StackView::placeOf(const QTreeWidgetItem& item) const
{
    const QVariant index = item.data(0, frameRole);
    return index.isValid() ? stack_[index.toULongLong()].place : engine::Place();
}

void StackView::selectPlace(const engine::Place& place)
{
    const QSignalBlocker quiet(this);
    clearSelection();
    for (int row = 0; row < topLevelItemCount() && !place.file.empty(); ++row)
        if (placeOf(*topLevelItem(row)) == place)
            return setCurrentItem(topLevelItem(row));
}

void StackView::chooseSelected()
{
    for (const QTreeWidgetItem* item : selectedItems())
        if (const engine::Place place = placeOf(*item); !place.file.empty())
            emit placeChosen(place);
}

void StackView::fitRows()
{
    fitToRows(*this);
}

} // namespace whittle::widgets
