#pragma once

#include "widgets/failure/step_panel.hpp"
#include "widgets/state/state_view.hpp"

class QScrollArea;
class QSlider;
class QStackedWidget;

namespace whittle::widgets {

class InterleavingView;
class Lanes;
class StatePane;
class StepList;
class SuspectList;

/// Lets the user step through one trace.
/// The steps are at the left. The states after the selected step, and its source and details, are at the right.
/// Call `assemble` once, and then `setListing` for each trace.
class Stepper : public QWidget {
    Q_OBJECT
public:
    /// What the page adds: `header` above the steps, `footer` below them, and `debug` above the details.
    struct PageParts {
        QWidget* header;
        QWidget* footer;
        QAction* debug;
    };

    Stepper();
    void assemble(const PageParts& parts);
    /// Shows the listing. Selects `wanted` if it is there, or else the step that fails, or else the last step.
    void setListing(Listing listing, std::optional<engine::StepId> wanted = {});
    void setTest(const engine::TestInfo& test, bool editable);
    /// Takes the states from a trace of the shown case, and keeps the user's place. Any other trace is ignored.
    void updateStates(const engine::Trace& trace);
    /// While this is on, a state whose frame is `unread` says that its members are being read.
    void setReadingStates(bool reading);

    const StepModel& steps() const { return *steps_; }
    const StepModel::Row& current() const { return steps_->rowAt(row_); }
    StepList* list() const { return list_; }
    StepPanel* panel() const { return panel_; }
    QList<QAction*> stepActions() const;

signals:
    void currentChanged();
    /// The user has asked for the raw members of the states, or has put them away.
    void membersWanted(bool wanted);

protected:
    bool event(QEvent* event) override;

private:
    void goTo(int row);
    /// Moves by one event while the interleaving shows, and otherwise by one step.
    void stepBy(int direction);
    bool showsInterleaving() const;
    void showUpperPane();
    void showEventOfThread(const engine::ThreadEvent& event);
    void goToNumber(std::size_t number);
    void showRow();
    void showSuspect(const engine::Suspect& suspect);
    void showStates();
    /// Large states are laid out in the background. This calls `action` once the tree has the latest ones.
    void whenStatesShow(std::function<void()> action);
    void setPins(std::vector<EntryAddress> pins);
    void togglePin(const EntryAddress& address);
    void goToLastChange(const EntryPlace& place);
    void updateActions();

    StepModel* steps_ = new StepModel(this);
    engine::TestInfo test_;
    int row_ = 0;
    bool readingStates_ = false;
    StepList* list_;
    StatePane* states_;
    InterleavingView* interleaving_;
    QTabBar* upperTabs_ = makePills(tr("States or interleaving"));
    QStackedWidget* upperPanes_;
    /// What the bar above the upper pane holds for the states, and for the interleaving.
    QWidget* statesTools_ = nullptr;
    QLabel* raceNote_ = new ElidedLabel(Tone::Muted);
    SuspectList* suspects_;
    StepPanel* panel_ = new StepPanel;
    Lanes* lanes_;
    QScrollArea* lanesArea_;
    QSlider* slider_;
    QLabel* position_ = makeMutedLabel();
    QLabel* statesTitle_ = new ElidedLabel(Tone::Plain, QFont::Bold);
    QAction* first_;
    QAction* back_;
    QAction* forward_;
    QAction* last_;
    QAction* difference_;
    QAction* members_;
    QAction* unpin_;
    QLabel* pinNames_ = new ElidedLabel(Tone::Muted);
    QWidget* pinsBar_ = nullptr;
    StateJob lookingBack_;
    StateJob layingOut_;
    /// This is true from the choice of a step until the tree has its states.
    bool treeIsBehind_ = false;
    std::function<void()> afterLayout_;
};

} // namespace whittle::widgets
