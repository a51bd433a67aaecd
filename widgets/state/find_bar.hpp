#pragma once

#include "widgets/common/parts.hpp"
#include "widgets/state/entry_place.hpp"
#include "widgets/state/state_job.hpp"

class QLineEdit;

namespace whittle::widgets {

class StateView;

/// Finds names, keys and values in the states that a StateView shows, in closed and folded parts too.
class FindBar : public QWidget {
    Q_OBJECT
public:
    explicit FindBar(StateView* view);
    /// Find, the next match and the previous one. The first shows the bar.
    QList<QAction*> findActions() const { return {find_, next_, previous_}; }
    /// Counts the matches again, after the view's states have changed.
    void refresh() { search(Then::Stay); }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    enum class Then : std::uint8_t { Stay, GoToFirst };

    void begin();
    void end();
    void search(Then then);
    void advance(int direction);
    void showCount();

    StateView* view_;
    QLineEdit* field_;
    QLabel* count_ = makeMutedLabel();
    QAction* find_;
    QAction* next_;
    QAction* previous_;
    std::vector<EntryPlace> matches_;
    std::optional<int> current_;
    StateJob job_;
};

} // namespace whittle::widgets
