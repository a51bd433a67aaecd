#pragma once

#include "widgets/failure/stepper.hpp"
#include "widgets/failure/verdict.hpp"

#include <QTimer>

class QMenu;
class QTabBar;

namespace whittle::widgets {

/// What the failure page shows: a failure, or any single case.
struct ShownCase {
    /// The user's position and edits are kept for as long as the key stays the same.
    QString key{};
    QString title{};
    /// For a failure, this is the shrunk trace.
    std::shared_ptr<const engine::Trace> trace{};
    std::shared_ptr<const engine::Failure> failure{};
    bool shrinking = false;
    /// This changes when states of the case have been read from debug information. It is 0 until then.
    int readingId = 0;
};

/// The page that shows a verdict above a stepper, and lets the user make what-if edits to the case.
/// It runs nothing itself: it emits `replayRequested` for each edit, and its owner answers with `showEdited`.
class FailurePage : public QWidget {
    Q_OBJECT
public:
    enum class Plugin : std::uint8_t { Absent, Loaded };
    enum View : std::uint8_t { Shrunk, Original, Edited, Rebuilt };

    FailurePage();
    void setTest(const engine::TestInfo& test, Plugin plugin);
    void setShownCase(const ShownCase& shownCase);
    /// Shows the answer to the latest `replayRequested`.
    void showEdited(engine::Trace trace);
    /// Shows the trace of the same case, replayed on a rebuilt plugin.
    void showRebuilt(engine::Trace trace);
    /// Replaces the shown edited or rebuilt trace with one that has more of its states, and keeps the user's place.
    /// The states of the case itself come through `setShownCase`.
    void updateStates(const engine::Trace& trace);
    /// Works as that of Stepper does.
    void setReadingStates(bool reading) { stepper_->setReadingStates(reading); }

    void showPlace(const engine::Place& place) { stepper_->panel()->showPlace(place); }

    SourcePane& source() const { return *stepper_->panel()->source(); }
    const ShownCase& shownCase() const { return shownCase_; }
    View view() const;
    /// Returns the trace in the stepper, which may be the original, an edited or a rebuilt one.
    const engine::Trace& shownTrace() const { return stepper_->steps().trace(); }
    /// Returns the number of the selected step. The start is number 0.
    std::size_t selectedStep() const { return stepper_->current().number; }
    /// Returns what an export should hold: the edited case while that is shown, and otherwise `exhibit()`.
    ShownCase exported() const;
    /// A null pointer in the list stands for a separator.
    QList<QAction*> menuActions() const;

signals:
    void replayRequested(const whittle::engine::Case& input);
    void shrinkRequested(const whittle::engine::Case& input);
    void membersWanted(bool wanted);
    /// A trace is shown anew, and lacks any states that only the one before it had.
    void traceShown();
    /// Another step is selected, or another trace is shown.
    void stepSelected(std::size_t number);
    void debugRequested(const whittle::engine::Case& input, std::size_t step);

protected:
    bool event(QEvent* event) override;

private:
    void makeActions();
    void showView(View wanted, std::optional<engine::StepId> step = {});
    void showVerdict();
    void showHints();
    void updateActions();
    void offerCommands();
    /// Applies `change` to a copy of the shown case, as one undoable edit. `change` returns the step to select.
    void edit(const std::function<engine::StepId(Draft&, engine::StepId current)>& change);
    void showAfterEdits(std::size_t edits, engine::StepId step);

    engine::TestInfo test_;
    Plugin plugin_ = Plugin::Absent;
    ShownCase shownCase_;
    /// The first `applied_` drafts are the edits so far, and the rest can be redone.
    std::vector<Draft> drafts_;
    std::size_t applied_ = 0;
    View editedFrom_ = Shrunk;
    /// This is null until the replay of the edited case arrives.
    std::shared_ptr<const engine::Trace> edited_;
    std::shared_ptr<const engine::Trace> rebuilt_;
    QTimer slowReplay_;

    VerdictCard* verdict_ = new VerdictCard;
    Stepper* stepper_ = new Stepper;
    QTabBar* views_ = makePills(tr("Sequence"));
    QLabel* hints_ = asParagraph(makeLabel());
    QWidget* hintsBox_ = new QWidget;
    QMenu* commands_ = nullptr;
    QAction* toggle_ = nullptr;
    QAction* delete_ = nullptr;
    QAction* insert_ = nullptr;
    QAction* up_ = nullptr;
    QAction* down_ = nullptr;
    QAction* arguments_ = nullptr;
    QAction* undo_ = nullptr;
    QAction* redo_ = nullptr;
    QAction* shrink_ = nullptr;
    QAction* debug_ = nullptr;
    QAction* switch_ = nullptr;
};

} // namespace whittle::widgets
