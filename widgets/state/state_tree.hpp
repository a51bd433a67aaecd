#pragma once

#include "core/display/folding.hpp"
#include "widgets/state/state_rows.hpp"

namespace whittle::widgets {

/// All that the tree shows for one step.
struct ShownStates {
    StatePair states{};
    /// The raw members, if they are wanted. They are a second top row, and are not compared.
    std::optional<StatePair> members{};
    /// This is null while the trace is still being compared.
    std::shared_ptr<const engine::Pairing> pairing{};
};

/// The rows of one step's states, as a tree. Long stretches are folded into one row, which holds them.
/// The constructor makes the rows of large containers, and can run on any thread. Other rows are made when asked for.
class StateTree {
public:
    struct Node {
        /// The node's one row, or all the rows of a fold.
        std::span<const StateRow> rows{};
        engine::Stretch stretch{};
        Node* parent = nullptr;
        /// The nearest ancestor that is not a fold.
        Node* outer = nullptr;
        StateLayer layer = StateLayer::Shown;
        bool filled = false;
        /// The rows of the entries inside this one. The nodes below point into it.
        std::vector<StateRow> inner{};
        std::vector<Node> children{};

        bool isFold() const { return stretch.kind != engine::Stretch::Kind::Single; }
    };

    StateTree() = default;
    explicit StateTree(ShownStates shown);
    Q_DISABLE_COPY_MOVE(StateTree)

    /// There is one root for each layer that is shown.
    std::vector<Node>& roots() { return roots_; }
    std::vector<Node>& childrenOf(Node& node);
    const StateRows& rowsOf(StateLayer layer) const { return *layers_[static_cast<std::size_t>(layer)].rows; }
    /// Says what was compared with what, if that is not plain.
    const std::string& explanation() const { return explanation_; }

private:
    struct Layer {
        std::unique_ptr<StateRows> rows;
        StateRow root;
    };

    void fillLargeBranches(Node& node);

    std::vector<Layer> layers_;
    std::vector<Node> roots_;
    std::string explanation_;
};

} // namespace whittle::widgets
