#include "widgets/failure/step_panel.hpp"

#include "core/display/fault_text.hpp"
#include "core/stack.hpp"
#include "widgets/common/text.hpp"
#include "widgets/source/place_links.hpp"
#include "widgets/source/source_pane.hpp"
#include "widgets/source/stack_view.hpp"

#include <QEvent>
#include <QScrollArea>
#include <QStackedWidget>
#include <QTabBar>
#include <QToolButton>

namespace whittle::widgets {

namespace {

QString stepTitle(const StepModel::Row& row, const engine::TestInfo& test)
{
    if (!row.step)
        return QObject::tr("Start");
    if (row.disabled())
        return lineOf(row.step->command);
    if (test.scripted)
        return QObject::tr("Statement %1").arg(row.number);
    return QObject::tr("Step %1: %2").arg(countText(row.number), lineOf(row.step->command));
}

engine::Place failingPlace(const engine::Violation& violation)
{
    const auto own = std::ranges::find_if(violation.stack, [](const engine::StackFrame& frame) {
        return !frame.place.file.empty() && engine::isUsersFrame(frame);
    });
    return own == violation.stack.end() || isFailedCheck(violation) ? violation.place : own->place;
}

} // namespace

StepPanel::StepPanel() : pages_(new QStackedWidget), source_(new SourcePane), stack_(new StackView)
{
    tabs_->addTab(tr("Source"));
    tabs_->addTab(tr("Step"));
    pages_->addWidget(source_);
    pages_->addWidget(makeScrolling(details_, tr("Step details")));
    commandLink_->setObjectName("commandPlace");
    bar_ = makeRow("bar", {tabs_, source_->tools(), title_, commandLink_, nullptr});
    bar_->layout()->setSpacing(10);
    static_cast<QBoxLayout*>(bar_->layout())->setStretchFactor(source_->tools(), 1);
    fillColumn(this, {bar_, pages_}, pages_);
    showTab(Source);

    connect(tabs_, &QTabBar::currentChanged, this, &StepPanel::showTab);
    connect(source_, &SourcePane::revealRequested, this, [this] { tabs_->setCurrentIndex(Source); });
    connect(stack_, &StackView::placeChosen, this, &StepPanel::showPlace);
    const auto follow = [this](const engine::Place& place) { showPlace(place); };
    followPlaceLinks(commandLink_, follow);
    connect(details_, &StepDetails::placeChosen, this, follow);
}

void StepPanel::addButton(QAction* action)
{
    bar_->layout()->addWidget(makeButton(action, Qt::ToolButtonTextBesideIcon));
}

void StepPanel::showStep(const StepModel& steps, int row, const engine::TestInfo& test)
{
    const engine::Step* step = steps.rowAt(row).step;
    const engine::CommandInfo* command = step ? findCommand(test, step->command) : nullptr;
    const std::optional<engine::Violation>& violation = steps.trace().violation;
    commandPlace_ = command ? command->place : engine::Place();
    title_->setText(stepTitle(steps.rowAt(row), test));
    commandLink_->setText(placeLink(commandPlace_));
    details_->showStep(steps, row, test);

    engine::Place place = violation && row == steps.violationRow() ? failingPlace(*violation) : engine::Place();
    // A crash in the same step keeps the list of frames. The failed call is then named in the details.
    const engine::FailedCall* call = engine::failedCallOf(steps.trace(), steps.rowAt(row).number);
    const bool showsCall =
        call && !call->stack.empty() && (row != steps.violationRow() || !violation || violation->stack.empty());
    if (showsCall)
        place = engine::callerOf(call->stack)->place;
    if (place.file.empty())
        place = commandPlace_;
    if (place.file.empty() && !test.commands.empty())
        place = {.file = test.commands.front().place.file};
    stack_->setHeaderLabel(showsCall ? tr("Stack of the %1 that was made to fail").arg(lineOf(call->function))
                                     : tr("Stack"));
    if (showsCall)
        stack_->setStack(call->stack);
    else
        stack_->setStack(violation ? violation->stack : std::vector<engine::StackFrame>());
    stack_->selectPlace(place);
    LineMarks marks;
    if (const engine::Frame* frame = steps.frameAt(row))
        for (const engine::LinesRun& ran : frame->ran)
            marks[ran.file].ran = ran.lines;
    source_->setMarks(std::move(marks));
    source_->showPlace(place);
}

void StepPanel::showPlace(const engine::Place& place)
{
    tabs_->setCurrentIndex(Source);
    source_->showPlace(place);
}

void StepPanel::editArguments()
{
    tabs_->setCurrentIndex(Step);
    details_->focusFirstArgument();
}

void StepPanel::showTab(int tab)
{
    pages_->setCurrentIndex(tab);
    source_->tools()->setVisible(tab == Source);
    title_->setVisible(tab == Step);
    commandLink_->setVisible(tab == Step);
}

bool StepPanel::event(QEvent* event)
{
    if (event->type() == QEvent::Show || event->type() == QEvent::Hide)
        source_->setActive(isVisible());
    else if (event->type() == QEvent::StyleChange)
        commandLink_->setText(placeLink(commandPlace_));
    return QWidget::event(event);
}

} // namespace whittle::widgets
