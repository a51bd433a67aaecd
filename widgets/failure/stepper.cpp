#include "widgets/failure/stepper.hpp"

#include "widgets/common/text.hpp"
#include "widgets/failure/lanes.hpp"
#include "widgets/failure/state_view.hpp"
#include "widgets/failure/step_list.hpp"
#include "widgets/source/stack_view.hpp"

#include <QAction>
#include <QEvent>
#include <QScrollArea>
#include <QSlider>
#include <QSplitter>
#include <QToolButton>

namespace whittle::widgets {

Stepper::Stepper()
    : list_(new StepList(steps_)), states_(new StateView), lanes_(new Lanes(steps_)),
      lanesArea_(makeScrolling(lanes_, tr("Lanes"))), slider_(new QSlider(Qt::Horizontal)),
      first_(makeAction(this, tr("F&irst Step"), icon("first"), {tr("Alt+Home")})),
      back_(makeAction(this, tr("Step &Back"), icon("previous"), {tr("F9"), tr("Alt+Left")})),
      forward_(makeAction(this, tr("Step &Forward"), icon("next"), {tr("F10"), tr("Alt+Right")})),
      last_(makeAction(this, tr("&Last Step"), icon("last"), {tr("Alt+End")})),
      difference_(makeAction(this, tr("First &Difference"), icon("differ", Tone::Bad), {tr("F8")})),
      members_(makeAction(this, tr("&Members"), {}, {tr("Ctrl+M")}))
{
    slider_->setAccessibleName(tr("Position"));
    statesTitle_->setObjectName("statesTitle");
    setFocusProxy(list_);

    connect(first_, &QAction::triggered, this, [this] { goTo(0); });
    connect(back_, &QAction::triggered, this, [this] { goTo(row_ - 1); });
    connect(forward_, &QAction::triggered, this, [this] { goTo(row_ + 1); });
    connect(last_, &QAction::triggered, this, [this] { goTo(steps_->rowCount() - 1); });
    connect(difference_, &QAction::triggered, this, [this] { goTo(steps_->firstDifferingRow().value_or(row_)); });
    members_->setCheckable(true);
    connect(members_, &QAction::toggled, this, [this](bool wanted) {
        showStates();
        emit membersWanted(wanted);
    });
    connect(slider_, &QSlider::valueChanged, this, &Stepper::goTo);
    connect(lanes_, &Lanes::rowChosen, this, &Stepper::goTo);
    connect(states_, &StateView::referenceChosen, steps_, &StepModel::follow);
    connect(list_->selectionModel(), &QItemSelectionModel::currentChanged, this, [this](const QModelIndex& index) {
        if (index.isValid()) {
            row_ = index.row();
            showRow();
        }
    });
}

void Stepper::assemble(const PageParts& parts)
{
    QWidget* transport = makeRow(
        "footer", {makeButton(first_), makeButton(back_), makeButton(forward_), makeButton(last_), slider_, position_});
    position_->setContentsMargins(6, 0, 6, 0);
    QWidget* left = fillColumn(new QWidget, {parts.header, list_, panel_->stack(), parts.footer, transport}, list_);

    QWidget* statesBar = makeRow("bar", {statesTitle_, nullptr, makeButton(difference_, Qt::ToolButtonTextBesideIcon),
                                         makeButton(members_, Qt::ToolButtonTextOnly)});
    panel_->addButton(parts.debug);
    QSplitter* right = makeSplitter(Qt::Vertical, "statesAndDetails",
                                    {fillColumn(new QWidget, {statesBar, states_}, states_), panel_});
    right->setSizes({3000, 3000});
    QSplitter* both = makeSplitter(Qt::Horizontal, "stepsAndStates", {left, right});
    both->setSizes({4200, 5800});

    QWidget* lanes = fillColumn(new QWidget, {lanesArea_}, lanesArea_);
    setSurface(lanes, "bar");
    lanes->layout()->setContentsMargins(0, 0, 0, 1);
    fillColumn(this, {lanes, both}, both);
}

void Stepper::setTest(const engine::TestInfo& test, bool editable)
{
    test_ = test;
    states_->setTest(test);
    list_->setEditable(editable);
    panel_->details()->setEditable(editable);
    showRow();
}

void Stepper::setListing(Listing listing, std::optional<engine::StepId> wanted)
{
    row_ = 0;
    steps_->setListing(std::move(listing));
    states_->setTrace(steps_->trace(), steps_->names());
    lanesArea_->parentWidget()->setVisible(engine::branchCount(steps_->trace().input) > 0);
    lanesArea_->setFixedHeight(std::min(lanes_->minimumHeight(), 220) + 11);
    {
        const QSignalBlocker quiet(slider_);
        slider_->setRange(0, steps_->rowCount() - 1);
    }
    const std::optional<int> kept = wanted ? steps_->rowOf(*wanted) : std::nullopt;
    goTo(kept.value_or(steps_->violationRow().value_or(steps_->rowCount() - 1)));
}

void Stepper::updateStates(const engine::Trace& trace)
{
    if (!steps_->updateStates(trace))
        return;
    states_->setTrace(steps_->trace(), steps_->names());
    showStates();
    updateActions();
}

void Stepper::setReadingStates(bool reading)
{
    readingStates_ = reading;
    showStates();
}

void Stepper::goTo(int row)
{
    list_->setCurrentIndex(steps_->index(std::clamp(row, 0, steps_->rowCount() - 1)));
}

void Stepper::showRow()
{
    {
        const QSignalBlocker quiet(slider_);
        slider_->setValue(row_);
    }
    const QString total = countText(steps_->trace().input.steps.size());
    position_->setText(countText(row_) + " / " + countText(steps_->rowCount() - 1));
    position_->setMinimumWidth(fontMetrics().horizontalAdvance(total + " / " + total) + 14);
    steps_->follow(steps_->referenceOf(row_));
    lanes_->setCurrentRow(row_);
    if (const QRectF bar = lanes_->barOf(row_); !bar.isEmpty())
        lanesArea_->ensureVisible(static_cast<int>(bar.left()), static_cast<int>(bar.top()), 120, 0);

    panel_->showStep(*steps_, row_, test_);
    showStates();
    updateActions();
    emit currentChanged();
}

void Stepper::showStates()
{
    const auto captured = [this](int row) {
        while (row >= 0 && !(steps_->frameAt(row) && (steps_->frameAt(row)->model || steps_->frameAt(row)->sut)))
            --row;
        return row;
    };
    const engine::Trace& trace = steps_->trace();
    const int shown = captured(row_);
    if (shown < 0) {
        statesTitle_->setText(tr("States"));
        states_->setStates({.absence = tr("not captured")}, {.absence = tr("not captured")});
        return;
    }
    const engine::Frame& frame = *steps_->frameAt(shown);
    const StepModel::Row& row = steps_->rowAt(shown);
    const bool inBranch = current().step && current().step->thread > 0;
    StateModel::State model{frame.model, {}, tr("not captured")};
    StateModel::State sut{frame.sut, {}, inBranch ? tr("not captured while threads run") : tr("not captured")};
    if (const int before = captured(shown - 1); before >= 0 && shown == row_) {
        model.before = steps_->frameAt(before)->model;
        sut.before = steps_->frameAt(before)->sut;
    }
    if (members_->isChecked()) {
        model = {frame.modelMembers, {}, tr("not read")};
        sut = {frame.sutMembers, {}, tr("not read")};
    }
    QString title = row.step ? tr("after step %1").arg(countText(row.number)) : tr("at the start");
    title = shown == row_ ? tr("States %1").arg(title) : tr("Last known states, %1").arg(title);
    if (inBranch && row_ == steps_->rowCount() - 1 && trace.finalSut) {
        sut = {trace.finalSut};
        title = tr("Model %1, SUT after all threads")
                    .arg(row.step ? tr("after step %1").arg(countText(row.number)) : tr("at the start"));
    } else if (inBranch) {
        sut.now.reset();
    }
    statesTitle_->setText(frame.unread && readingStates_ ? tr("%1: reading members…").arg(title) : title);
    states_->setStates(std::move(model), std::move(sut));
}

void Stepper::updateActions()
{
    for (QAction* backward : {first_, back_})
        backward->setEnabled(isVisible() && row_ > 0);
    for (QAction* onward : {forward_, last_})
        onward->setEnabled(isVisible() && row_ < steps_->rowCount() - 1);
    const std::optional<int> differing = steps_->firstDifferingRow();
    difference_->setEnabled(isVisible() && differing.has_value());
    members_->setEnabled(isVisible() && !test_.scripted);
    difference_->setVisible(test_.hasModel);
    difference_->setIconText(differing ? tr("First difference: step %1").arg(steps_->rowAt(*differing).number)
                                       : tr("No difference seen"));
}

bool Stepper::event(QEvent* event)
{
    if (event->type() == QEvent::Show || event->type() == QEvent::Hide)
        updateActions();
    else if (event->type() == QEvent::StyleChange && layout()) // the details hold inks of the old theme
        panel_->details()->showStep(*steps_, row_, test_);
    return QWidget::event(event);
}

} // namespace whittle::widgets
