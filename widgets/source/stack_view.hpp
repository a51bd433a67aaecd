#pragma once

#include "core/violation.hpp"

#include <QTreeWidget>

namespace whittle::widgets {

/// Lists the frames of a crash or an exception. Those that are not the user's are folded into rows that open.
/// It is hidden while there are none.
class StackView : public QTreeWidget {
    Q_OBJECT
public:
    StackView();
    void setStack(const std::vector<engine::StackFrame>& stack);
    /// Selects the innermost frame at `place`, or none, and emits nothing.
    void selectPlace(const engine::Place& place);

signals:
    void placeChosen(const whittle::engine::Place& place);

private:
    QTreeWidgetItem* makeFrameItem(std::size_t index, int indent) const;
    engine::Place placeOf(const QTreeWidgetItem& item) const;
    void chooseSelected();
    void fitRows();

    std::vector<engine::StackFrame> stack_;
};

} // namespace whittle::widgets
