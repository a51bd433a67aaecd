#pragma once

#include "widgets/failure/step_details.hpp"

class QStackedWidget;

namespace whittle::widgets {

class SourcePane;
class StackView;

/// The tabs below the states, which show the selected step's source and its details.
class StepPanel : public QWidget {
    Q_OBJECT
public:
    StepPanel();
    /// Adds a button at the right of the tabs.
    void addButton(QAction* action);
    /// The source goes to where the step failed, or else to its command.
    void showStep(const StepModel& steps, int row, const engine::TestInfo& test);
    /// Brings the source to the front, at this place.
    void showPlace(const engine::Place& place);
    /// Brings the details to the front, and puts the cursor in the first argument.
    void editArguments();

    StepDetails* details() const { return details_; }
    SourcePane* source() const { return source_; }
    /// The panel fills the stack and follows it, but the stepper gives it its place in the layout.
    StackView* stack() const { return stack_; }

protected:
    bool event(QEvent* event) override;

private:
    enum Tab : std::uint8_t { Source, Step };

    void showTab(int tab);

    QTabBar* tabs_ = makePills(tr("Details"));
    QWidget* bar_;
    QStackedWidget* pages_;
    QLabel* title_ = new ElidedLabel(Tone::Plain, QFont::Bold);
    engine::Place commandPlace_;
    QLabel* commandLink_ = makeLabel();
    StepDetails* details_ = new StepDetails;
    SourcePane* source_;
    StackView* stack_;
};

} // namespace whittle::widgets
