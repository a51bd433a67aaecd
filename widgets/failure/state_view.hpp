#pragma once

#include "core/test_info.hpp"
#include "widgets/failure/state_model.hpp"

#include <QHash>

namespace whittle::widgets {

/// Shows the model's state and the SUT's as two trees that scroll and open together.
/// Branches that the user opened or closed stay that way between steps.
class StateView : public QTreeView {
    Q_OBJECT
public:
    StateView();
    /// A test with no model shows only one tree. For a spec's property, that tree holds the variables.
    void setTest(const engine::TestInfo& test);
    void setTrace(const engine::Trace& trace, engine::RefNames names);
    /// Shows the states, opens the branches down to the first difference or change, and scrolls there.
    void setStates(StateModel::State model, StateModel::State sut);

signals:
    void referenceChosen(whittle::engine::StepId maker);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;
    void paintEvent(QPaintEvent* event) override;

private:
    QString pathTo(const QModelIndex& index) const;
    void reopen(const QModelIndex& branch, const QString& path);

    StateModel* states_ = new StateModel(this);
    /// Records, by path, whether the user last opened or closed each branch.
    QHash<QString, bool> openedByUser_;
};

} // namespace whittle::widgets
