#pragma once

#include "core/comparison.hpp"
#include "widgets/common/rows.hpp"

#include <QAbstractItemModel>

#include <array>

namespace whittle::widgets {

/// The model's state (column 0) beside the SUT's (column 1). Where their shapes compare, a row holds the same entry
/// of both. Rows are made when their parent is first opened, and marked only when drawn.
class StateModel : public QAbstractItemModel {
    Q_OBJECT
public:
    struct State {
        std::optional<engine::Value> now{};
        std::optional<engine::Value> before{};
        /// Shown when there is no value.
        QString absence{};
    };

    using QAbstractItemModel::QAbstractItemModel;
    void setTrace(const engine::Trace& trace, engine::RefNames names);
    void setSutTitle(const QString& title);
    void setStates(State model, State sut);
    /// Names the row's entry among its siblings, the same from step to step.
    QString keyOf(const QModelIndex& index) const;
    std::optional<engine::StepId> referenceOf(const QModelIndex& index) const;
    /// The first child at which the two differ, or else the first that changed.
    QModelIndex firstMarked(const QModelIndex& parent) const;

    QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    bool hasChildren(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    /// With no `now`, the entry is one that this step removed, or one that only the other side has.
    struct Side {
        const engine::Value* now = nullptr;
        const engine::Value* before = nullptr;
        /// In the parent's `now`; for a removed entry, in its `before`.
        int entry = -1;
    };
    struct Node {
        std::array<Side, 2> sides{};
        Node* parent = nullptr;
        bool compared = false;
        bool filled = false;
        std::vector<Node> children{};
    };

    static Node& nodeOf(const QModelIndex& index);
    std::vector<Side> entriesOf(const Side& side) const;
    std::vector<Node>& childrenOf(Node& node) const;
    std::vector<int> partnersOf(const Node& node, const std::vector<Side>& left, const std::vector<Side>& right) const;
    bool differs(const Node& node) const;
    bool changed(const Node& node, int column) const;
    Span labelOf(const Node& node, int column) const;
    Span spanOf(const engine::Value& value) const;
    Cell cellOf(const Node& node, int column) const;

    engine::Comparison comparison_;
    engine::RefNames names_;
    QString sutTitle_;
    std::array<State, 2> states_;
    mutable Node root_;
};

} // namespace whittle::widgets
