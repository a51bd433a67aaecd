#include "widgets/failure/interleaving_view.hpp"

#include "core/display/wording.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/common/text.hpp"

#include <QHeaderView>
#include <QMouseEvent>

namespace whittle::widgets {
namespace {

using engine::ThreadEvent;

constexpr int eventIndexRole = cellRole + 1;

Cell cellOfEvent(const ThreadEvent& event, const engine::Trace& trace, const engine::RefNames& names)
{
    const bool isCall = event.kind == ThreadEvent::Kind::Call;
    const bool isSwitch = event.kind >= ThreadEvent::Kind::Overtaken;
    Cell cell{.spans = {{lineOf(engine::eventText(event, trace, names)), isSwitch ? Tone::Warning : Tone::Plain,
                         isCall     ? Span::Style::Bold
                         : isSwitch ? Span::Style::Italic
                                    : Span::Style::Normal}}};
    if (event.races) {
        cell.tint = Tone::Bad;
        cell.icon = "differ";
        cell.iconTone = Tone::Bad;
    }
    if (!event.place.file.empty() && !isCall)
        cell.tags = {{lineOf(engine::placeText(event.place)), Tone::Muted}};
    return cell;
}

QTreeWidgetItem* makeEventItem(const Cell& cell, int column, std::size_t event)
{
    auto* item = new QTreeWidgetItem;
    for (const int role : {cellRole, int{Qt::DisplayRole}, int{Qt::ToolTipRole}, int{Qt::AccessibleTextRole}})
        item->setData(column, role, cellData(cell, role));
    item->setData(0, eventIndexRole, QVariant::fromValue(event));
    return item;
}

} // namespace

InterleavingView::InterleavingView()
{
    showAsCells(this, tr("Interleaving"));
    header()->setSectionResizeMode(QHeaderView::Stretch);
    connect(this, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        if (const ThreadEvent* event = eventOf(item))
            emit eventChosen(*event);
    });
}

void InterleavingView::setTrace(const engine::Trace& trace, const engine::RefNames& names)
{
    const QSignalBlocker quiet(this);
    clear();
    items_.clear();
    events_ = trace.interleaving;
    const std::vector<std::uint8_t> threads = engine::threadsOf(events_);
    QStringList titles;
    for (const std::uint8_t thread : threads) {
        const QString name = lineOf(engine::threadName(thread));
        titles << name.left(1).toUpper() + name.mid(1);
    }
    setColumnCount(countOf(threads));
    setHeaderLabels(titles);

    for (const engine::InterleavingPart& part : engine::foldInterleaving(events_)) {
        const int column = static_cast<int>(std::ranges::find(threads, events_[part.first].thread) - threads.begin());
        QTreeWidgetItem* parent = invisibleRootItem();
        if (part.count > 1 || part.omitted > 0) {
            const Cell fold{.arrow = Cell::Arrow::Shown, .spans = {{lineOf(engine::foldText(part)), Tone::Muted}}};
            parent = makeEventItem(fold, column, part.first);
            addTopLevelItem(parent);
        }
        for (std::size_t at = part.first; at < part.first + part.count; ++at) {
            Cell cell = cellOfEvent(events_[at], trace, names);
            cell.indent = parent == invisibleRootItem() ? 0 : 1;
            items_.push_back(makeEventItem(cell, column, at));
            if (!events_[at].code.empty())
                items_.back()->setToolTip(column, toolTipOf(items_.back()->text(column) + '\n' +
                                                            lineOf(engine::placeText(events_[at].place)) + ": " +
                                                            lineOf(events_[at].code)));
            parent->addChild(items_.back());
        }
    }
}

void InterleavingView::selectRace()
{
    if (events_.empty())
        return;
    std::size_t chosen = events_.size() - 1;
    for (std::size_t at = 0; at < events_.size(); ++at)
        if (events_[at].races)
            chosen = at;
    setCurrentItem(items_[chosen]);
}

void InterleavingView::followStep(std::size_t number)
{
    if (const ThreadEvent* current = eventOf(currentItem()); current && current->step == number)
        return;
    const auto call = std::ranges::find_if(events_, [number](const ThreadEvent& event) {
        return event.kind == ThreadEvent::Kind::Call && event.step == number;
    });
    const QSignalBlocker quiet(this);
    setCurrentItem(call == events_.end() ? nullptr : items_[static_cast<std::size_t>(call - events_.begin())]);
}

void InterleavingView::step(int direction)
{
    if (QTreeWidgetItem* item = neighbour(direction))
        setCurrentItem(item);
}

void InterleavingView::mousePressEvent(QMouseEvent* event)
{
    if (!toggleBranchAt(*this, event->pos()))
        QTreeWidget::mousePressEvent(event);
}

QTreeWidgetItem* InterleavingView::neighbour(int direction) const
{
    if (!currentItem())
        return direction > 0 ? topLevelItem(0) : nullptr;
    return direction > 0 ? itemBelow(currentItem()) : itemAbove(currentItem());
}

const ThreadEvent* InterleavingView::eventOf(const QTreeWidgetItem* item) const
{
    return item ? &events_.at(item->data(0, eventIndexRole).value<std::size_t>()) : nullptr;
}

} // namespace whittle::widgets
