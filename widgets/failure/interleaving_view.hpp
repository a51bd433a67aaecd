#pragma once

#include "core/display/interleaving_text.hpp"

#include <QTreeWidget>

namespace whittle::widgets {

/// Shows what the threads of a case did, in order, with a column for each thread.
/// A stretch with no switch and no race in it is folded.
class InterleavingView : public QTreeWidget {
    Q_OBJECT
public:
    InterleavingView();
    void setTrace(const engine::Trace& trace, const engine::RefNames& names);
    /// Selects the last access that races, or else the last event.
    void selectRace();
    /// Selects the start of the step's call, unless an event of that step is selected already. It emits nothing.
    void followStep(std::size_t number);
    /// `direction` is 1 for the next row, and -1 for the one before.
    bool canStep(int direction) const { return neighbour(direction) != nullptr; }
    void step(int direction);

signals:
    void eventChosen(const whittle::engine::ThreadEvent& event);

protected:
    void mousePressEvent(QMouseEvent* event) override;

private:
    QTreeWidgetItem* neighbour(int direction) const;
    const engine::ThreadEvent* eventOf(const QTreeWidgetItem* item) const;

    std::vector<engine::ThreadEvent> events_;
    /// Each event has its item, at the same index.
    std::vector<QTreeWidgetItem*> items_;
};

} // namespace whittle::widgets
