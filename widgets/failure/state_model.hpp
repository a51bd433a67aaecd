#pragma once

#include "core/display/comparison.hpp"
#include "widgets/common/rows.hpp"

#include <QAbstractItemModel>

#include <array>

namespace whittle::widgets {

/// The tree behind StateView, with the model's state in column 0 and the SUT's in column 1.
/// If their shapes can be compared, a row holds the same entry of both.
/// Rows are created when their parent is first opened, and their marks are computed only when they are drawn.
class StateModel : public QAbstractItemModel {
    Q_OBJECT
public:
    struct State {
        std::optional<engine::Value> now{};
        std::optional<engine::Value> before{};
        /// This text is shown if `now` has no value.
        QString absence{};
    };

    using QAbstractItemModel::QAbstractItemModel;
    void setTrace(const engine::Trace& trace, engine::RefNames names);
    void setSutTitle(const QString& title);
    void setStates(State model, State sut);
    /// Returns a key that identifies the row among its siblings, and stays the same from step to step.
    QString keyOf(const QModelIndex& index) const;
    /// Returns true if the row is identified by its position, as in a list or a tuple, and not by a name or a key.
    static bool isListItem(const QModelIndex& index);
    std::optional<engine::StepId> referenceOf(const QModelIndex& index) const;
    /// Returns the first child in which model and SUT differ, or else the first that changed.
    QModelIndex firstMarked(const QModelIndex& parent) const;

    QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    bool hasChildren(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    /// One column of a row. If `now` is null, this step removed the entry, or only the other side has it.
    struct Side {
        const engine::Value* now = nullptr;
        const engine::Value* before = nullptr;
        /// The entry's index in the parent's `now`, or in the parent's `before` if it was removed.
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
