#pragma once

#include "core/test_info.hpp"
#include "widgets/failure/state_model.hpp"

#include <QHash>

namespace whittle::widgets {

/// Both states as trees that scroll and open together. Branches that the user opened or closed stay so between steps.
class StateView : public QTreeView {
    Q_OBJECT
public:
    StateView();
    /// A test with no model has one tree, and that of a property holds its variables.
    void setTest(const engine::TestInfo& test);
    void setTrace(const engine::Trace& trace, engine::RefNames names);
    /// Opens the way to the first difference or change, and scrolls there.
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
    /// Whether each branch that the user has touched is open, by its path.
    QHash<QString, bool> chosen_;
};

} // namespace whittle::widgets
