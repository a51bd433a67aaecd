#pragma once

#include "widgets/common/rows.hpp"
#include "widgets/state/state_tree.hpp"

#include <QAbstractItemModel>

namespace whittle::widgets {

/// The tree behind StateView, with the model's state in column 0 and the SUT's in column 1.
class StateModel : public QAbstractItemModel {
    Q_OBJECT
public:
    using QAbstractItemModel::QAbstractItemModel;
    void setNames(engine::RefNames names) { names_ = std::move(names); }
    void setSutTitle(const QString& title);
    void setTree(std::shared_ptr<StateTree> tree);

    const engine::RefNames& names() const { return names_; }
    /// Returns null if that state is not shown.
    const engine::Value* state(StateLayer layer, int column) const;
    /// Returns nothing for a fold, an empty cell or a removed entry.
    std::optional<EntryPlace> placeOf(const QModelIndex& index) const;
    /// Returns the cell of an entry, inside folds too. The place must lie in a state that is shown.
    QModelIndex indexOf(const EntryPlace& place) const;
    /// Returns the entry that the cell links to, if it holds a link.
    std::optional<EntryPlace> linkOf(const QModelIndex& index) const;
    std::optional<engine::StepId> referenceOf(const QModelIndex& index) const;
    /// Returns a key that identifies the row in the whole tree, and stays the same from step to step.
    QString keyOf(const QModelIndex& index) const;

    static bool isFold(const QModelIndex& index);
    /// Returns true if the row is identified by its position, as in a list or a tuple, and not by a name or a key.
    static bool isListItem(const QModelIndex& index);
    /// Returns true if model and SUT differ in the row, or the step changed it. A fold has the marks of its rows.
    static bool isMarked(const QModelIndex& index);
    static bool differs(const QModelIndex& index);

    QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    bool hasChildren(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    using Node = StateTree::Node;

    static Node& nodeOf(const QModelIndex& index);
    QModelIndex indexOf(const Node& node, int column) const;
    Node* nodeWithEntry(Node& outer, int column, std::size_t item) const;
    Node* nodeAt(Node& from, int column, std::span<const std::size_t> path) const;
    Cell cellOf(const Node& node, int column) const;

    engine::RefNames names_;
    QString sutTitle_;
    std::shared_ptr<StateTree> tree_ = std::make_shared<StateTree>();
};

} // namespace whittle::widgets
