// A Qt class, with a fresh copy of itself as the model. In Qt 6.4, a proxy that accepts the children of accepted rows
// keeps them when their parent is renamed and no longer matches.
#include <whittle/qt.hpp>

#include <QSortFilterProxyModel>
#include <QStandardItemModel>

namespace gen = whittle::gen;

namespace {

class Filter : public QSortFilterProxyModel {
public:
    explicit Filter(QAbstractItemModel& source)
    {
        setRecursiveFilteringEnabled(true);
        setAutoAcceptChildRows(true);
        setFilterFixedString("a");
        setSourceModel(&source);
    }
};

/// Writes a tree as text, such as "a(b c) d".
QString outline(const QAbstractItemModel& model, const QModelIndex& parent = {})
{
    QStringList rows;
    for (int row = 0; row < model.rowCount(parent); ++row) {
        const QModelIndex index = model.index(row, 0, parent);
        const QString children = outline(model, index);
        rows << index.data().toString() + (children.isEmpty() ? "" : '(' + children + ')');
    }
    return rows.join(' ');
}

struct FilteredTree {
    QStandardItemModel source;
    Filter proxy{source};
    /// The root, and then each row in the order of its making.
    std::vector<QStandardItem*> items{source.invisibleRootItem()};

    FilteredTree() = default;
    int lastItem() const { return static_cast<int>(items.size()) - 1; }
    QStandardItem& item(int number) const { return *items.at(static_cast<std::size_t>(number)); }
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<FilteredTree>("proxy-model");
    whittle::useQtApplication(test);
    test.sut([] { return FilteredTree(); }).maxCommands(20);
    test.showSut([](const FilteredTree& tree) {
        return whittle::fields("source", outline(tree.source), "proxy", outline(tree.proxy));
    });
    const auto anyText = gen::elementOf(QStringList{"a", "b"});

    test.command("add")
        .forall("parent", [](const FilteredTree& tree) { return gen::integer(0, tree.lastItem()); })
        .forall("text", anyText)
        .run([](int parent, const QString& text, FilteredTree& tree) {
            tree.items.push_back(new QStandardItem(text));
            tree.item(parent).appendRow(tree.items.back());
        });

    test.command("rename")
        .pre([](const FilteredTree& tree) { return tree.lastItem() > 0; })
        .forall("item", [](const FilteredTree& tree) { return gen::integer(1, tree.lastItem()); })
        .forall("text", anyText)
        .run([](int item, const QString& text, FilteredTree& tree) { tree.item(item).setText(text); });

    test.invariant("as a fresh proxy", [](FilteredTree& tree) {
        const Filter fresh(tree.source);
        WHITTLE_CHECK(outline(tree.proxy) == outline(fresh));
    });
}
