#pragma once

#include "widgets/common/parts.hpp"
#include "widgets/state/state_view.hpp"

namespace whittle::widgets {

class FindBar;

/// The tree of states, with notes on it, a bar for finding, and the actions on one entry.
class StatePane : public QWidget {
    Q_OBJECT
public:
    StatePane();
    void setTree(std::shared_ptr<StateTree> tree, StateView::Scroll scroll);
    /// Tells the pane which entries are pinned, so that it can offer to unpin them.
    void setPins(std::vector<EntryAddress> pins);

    StateView& view() const { return *view_; }
    QAction* findAction() const;
    QList<QAction*> menuActions() const;
    /// Returns text such as "SUT order_[0]".
    QString nameOf(const EntryAddress& address) const;

signals:
    void pinToggled(const whittle::widgets::EntryAddress& address);
    void lastChangeWanted(const whittle::widgets::EntryPlace& place);

protected:
    bool event(QEvent* event) override;

private:
    std::optional<EntryAddress> chosenAddress() const;
    QString columnTitle(int column) const;
    void updateActions();

    StateView* view_ = new StateView;
    FindBar* findBar_;
    QLabel* notes_ = asParagraph(makeMutedLabel());
    QWidget* notesRow_;
    QAction* follow_;
    QAction* pin_;
    QAction* lastChange_;
    std::vector<EntryAddress> pins_;
};

} // namespace whittle::widgets
