#pragma once

#include "core/test_info.hpp"
#include "widgets/state/state_model.hpp"

#include <QHash>

namespace whittle::widgets {

/// Shows the model's state and the SUT's as two trees that scroll and open together.
/// Branches that the user opened or closed stay that way between steps. Shift with Left or Right picks the column.
class StateView : public QTreeView {
    Q_OBJECT
public:
    /// Whether new states scroll to their first mark, or are fuller ones of the same step and leave the view in place.
    enum class Scroll : std::uint8_t { ToMark, Stay };

    StateView();
    /// A test with no model shows only one tree. For a spec's property, that tree holds the variables.
    void setTest(const engine::TestInfo& test);
    void setNames(engine::RefNames names) { states_->setNames(std::move(names)); }
    /// Shows the states, and opens the branches down to what differs and what changed.
    void setTree(std::shared_ptr<StateTree> tree, Scroll scroll);
    /// Opens the branches and folds around an entry, and selects it.
    void reveal(const EntryPlace& place);
    /// Does nothing if the states have no such entry.
    void reveal(const EntryAddress& address);
    void followLink();

    const StateModel& states() const { return *states_; }
    /// Returns the selected cell. If that one is empty, it returns the other cell of the row.
    QModelIndex chosen() const;

signals:
    void referenceChosen(whittle::engine::StepId maker);
    void chosenChanged();

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void open(const QModelIndex& branch, int& budget);
    void openAround(const QModelIndex& index);
    QModelIndex firstMark() const;
    std::optional<EntryPlace> placeOf(const EntryAddress& address) const;
    void reselect(const EntryPlace& place, Scroll scroll);

    StateModel* states_ = new StateModel(this);
    /// Records, by key, whether the user last opened or closed each branch.
    QHash<QString, bool> openedByUser_;
};

} // namespace whittle::widgets
