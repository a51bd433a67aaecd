#include "widgets/sidebar/test_tree.hpp"

#include "widgets/common/text.hpp"

#include <QMouseEvent>

namespace whittle::widgets {

namespace {

constexpr int keyRole = cellRole + 1;
constexpr int lookRole = cellRole + 2;

TestKey keyOf(const QTreeWidgetItem* item)
{
    return item->data(0, keyRole).value<TestKey>();
}

void updateItem(QTreeWidgetItem& item, const TreeEntry& entry)
{
    const QStringList look = {entry.name, entry.icon, entry.state, entry.toolTip, entry.children.empty() ? "" : "+"};
    if (item.data(0, lookRole).toStringList() == look)
        return;
    const Cell cell{.indent = item.parent() ? 1 : 0,
                    .arrow = entry.children.empty() ? Cell::Arrow::Blank : Cell::Arrow::Shown,
                    .icon = entry.icon,
                    .iconTone = entry.tone,
                    .spans = {{entry.name}},
                    .tags = {{entry.state, entry.tone}}};
    item.setData(0, lookRole, look);
    item.setData(0, cellRole, QVariant::fromValue(cell));
    item.setText(0, entry.name);
    item.setData(0, Qt::AccessibleDescriptionRole, entry.state);
    item.setToolTip(0, toolTipOf(entry.toolTip));
}

void reconcile(QTreeWidgetItem& parent, const std::vector<TreeEntry>& entries)
{
    for (int row = parent.childCount() - 1; row >= 0; --row)
        if (std::ranges::count(entries, keyOf(parent.child(row)), &TreeEntry::key) == 0)
            delete parent.takeChild(row);
    for (int row = 0; row < countOf(entries); ++row) {
        if (row >= parent.childCount() || keyOf(parent.child(row)) != entries[row].key) {
            parent.insertChild(row, new QTreeWidgetItem);
            parent.child(row)->setData(0, keyRole, QVariant::fromValue(entries[row].key));
        }
        updateItem(*parent.child(row), entries[row]);
        QTreeWidgetItem& item = *parent.child(row);
        const bool hadNoChildren = item.childCount() == 0;
        reconcile(item, entries[row].children);
        if (hadNoChildren && item.isSelected())
            item.setExpanded(true);
    }
    while (parent.childCount() > countOf(entries))
        delete parent.takeChild(parent.childCount() - 1);
}

} // namespace

TestTree::TestTree()
{
    setObjectName("tests");
    showAsCells(this, tr("Tests"));
    setHeaderHidden(true);
    setExpandsOnDoubleClick(false);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    connect(this, &QTreeWidget::currentItemChanged, [this](const QTreeWidgetItem* item) {
        if (item)
            emit chosen(keyOf(item));
    });
}

void TestTree::setEntries(const std::vector<TreeEntry>& entries)
{
    const QSignalBlocker notByTheUser(this);
    reconcile(*invisibleRootItem(), entries);
}

void TestTree::select(const TestKey& key)
{
    const QSignalBlocker notByTheUser(this);
    for (QTreeWidgetItemIterator item(this); *item; ++item) {
        if (keyOf(*item) == key) {
            (*item)->setExpanded(true);
            setCurrentItem(*item);
        }
    }
}

QSize TestTree::sizeHint() const
{
    return {250, 400};
}

void TestTree::mousePressEvent(QMouseEvent* event)
{
    if (!toggleBranchAt(*this, event->pos()) && indexAt(event->pos()).isValid())
        QTreeWidget::mousePressEvent(event);
}

} // namespace whittle::widgets
