#include "widgets/failure/stepper.hpp"

#include "widgets/common/text.hpp"
#include "widgets/failure/interleaving_view.hpp"
#include "widgets/failure/lanes.hpp"
#include "widgets/failure/step_list.hpp"
#include "widgets/failure/step_states.hpp"
#include "widgets/failure/suspect_list.hpp"
#include "widgets/source/stack_view.hpp"
#include "widgets/state/state_pane.hpp"

#include <QAction>
#include <QEvent>
#include <QScrollArea>
#include <QSlider>
#include <QSplitter>
#include <QStackedWidget>
#include <QTabBar>
#include <QToolButton>

namespace whittle::widgets {

Stepper::Stepper()
    : list_(new StepList(steps_)), states_(new StatePane), interleaving_(new InterleavingView),
      upperPanes_(new QStackedWidget), suspects_(new SuspectList), lanes_(new Lanes(steps_)),
      lanesArea_(makeScrolling(lanes_, tr("Lanes"))), slider_(new QSlider(Qt::Horizontal)),
      first_(makeAction(this, tr("F&irst Step"), icon("first"), {tr("Alt+Home")})),
      back_(makeAction(this, tr("Step &Back"), icon("previous"), {tr("F9"), tr("Alt+Left")})),
      forward_(makeAction(this, tr("Step &Forward"), icon("next"), {tr("F10"), tr("Alt+Right")})),
      last_(makeAction(this, tr("&Last Step"), icon("last"), {tr("Alt+End")})),
      difference_(makeAction(this, tr("First &Difference"), icon("differ", Tone::Bad), {tr("F8")})),
      members_(makeAction(this, tr("&Members"), {}, {tr("Ctrl+M")})),
      unpin_(makeAction(this, tr("Unpin All"), icon("close")))
{
    slider_->setAccessibleName(tr("Position"));
    statesTitle_->setObjectName("statesTitle");
    setFocusProxy(list_);

    connect(first_, &QAction::triggered, this, [this] { goTo(0); });
    connect(back_, &QAction::triggered, this, [this] { stepBy(-1); });
    connect(forward_, &QAction::triggered, this, [this] { stepBy(1); });
    connect(last_, &QAction::triggered, this, [this] { goTo(steps_->rowCount() - 1); });
    connect(difference_, &QAction::triggered, this, [this] { goTo(steps_->firstDifferingRow().value_or(row_)); });
    members_->setCheckable(true);
    connect(members_, &QAction::toggled, this, [this](bool wanted) {
        showStates();
        if (wanted)
            whenStatesShow([&view = states_->view()] {
                view.scrollTo(view.states().index(1, sutColumn), QAbstractItemView::PositionAtCenter);
            });
        emit membersWanted(wanted);
    });
    connect(unpin_, &QAction::triggered, this, [this] { setPins({}); });
    connect(states_, &StatePane::pinToggled, this, &Stepper::togglePin);
    connect(states_, &StatePane::lastChangeWanted, this, &Stepper::goToLastChange);
    connect(steps_, &StepModel::compared, this, [this] {
        showStates();
        updateActions();
    });
    connect(slider_, &QSlider::valueChanged, this, &Stepper::goTo);
    connect(suspects_, &SuspectList::suspectChosen, this, &Stepper::showSuspect);
    connect(interleaving_, &InterleavingView::eventChosen, this, &Stepper::showEventOfThread);
    upperTabs_->addTab(tr("Interleaving"));
    upperTabs_->addTab(tr("States"));
    upperTabs_->hide();
    connect(upperTabs_, &QTabBar::currentChanged, this, &Stepper::showUpperPane);
    connect(lanes_, &Lanes::rowChosen, this, &Stepper::goTo);
    connect(&states_->view(), &StateView::referenceChosen, steps_, &StepModel::follow);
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
    pinNames_->setObjectName("pinNames");
    pinsBar_ = makeRow("bar", {nullptr, pinNames_, makeButton(unpin_)});
    pinsBar_->hide();
    QWidget* left = fillColumn(
        new QWidget, {parts.header, pinsBar_, list_, suspects_, panel_->stack(), parts.footer, transport}, list_);

    QToolButton* difference = makeButton(difference_, Qt::ToolButtonTextBesideIcon);
    difference->setProperty("finding", true);
    // With no difference to go to, the button only states the outcome, which the sign would contradict.
    connect(difference_, &QAction::changed, difference, [this, difference] {
        difference->setToolButtonStyle(difference_->isEnabled() ? Qt::ToolButtonTextBesideIcon
                                                                : Qt::ToolButtonTextOnly);
    });
    statesTools_ = makeRow("bar", {statesTitle_, nullptr, difference, makeButton(members_, Qt::ToolButtonTextOnly),
                                   makeButton(states_->findAction())});
    statesTools_->layout()->setContentsMargins(0, 0, 0, 0);
    QWidget* statesBar = makeRow("bar", {upperTabs_, statesTools_, raceNote_});
    statesBar->layout()->setSpacing(10);
    for (QWidget* growing : {statesTools_, static_cast<QWidget*>(raceNote_)})
        static_cast<QBoxLayout*>(statesBar->layout())->setStretchFactor(growing, 1);
    upperPanes_->addWidget(states_);
    upperPanes_->addWidget(interleaving_);
    showUpperPane();
    panel_->addButton(parts.debug);
    QSplitter* right = makeSplitter(Qt::Vertical, "statesAndDetails",
                                    {fillColumn(new QWidget, {statesBar, upperPanes_}, upperPanes_), panel_});
    right->setSizes({3200, 2800});
    QSplitter* both = makeSplitter(Qt::Horizontal, "stepsAndStates", {left, right});
    both->setSizes({3900, 6100});

    QWidget* lanes = fillColumn(new QWidget, {lanesArea_}, lanesArea_);
    setSurface(lanes, "bar");
    lanes->layout()->setContentsMargins(0, 0, 0, 1);
    fillColumn(this, {lanes, both}, both);
}

void Stepper::setTest(const engine::TestInfo& test, bool editable)
{
    if (test.name != test_.name && !steps_->pins().empty())
        setPins({});
    test_ = test;
    states_->view().setTest(test);
    list_->setEditable(editable);
    panel_->details()->setEditable(editable);
    showRow();
}

void Stepper::setListing(Listing listing, std::optional<engine::StepId> wanted)
{
    row_ = 0;
    suspects_->setSuspects(listing.suspects);
    steps_->setListing(std::move(listing));
    states_->view().setNames(steps_->names());
    interleaving_->setTrace(steps_->trace(), steps_->names());
    const bool races = std::ranges::any_of(steps_->trace().interleaving, &engine::ThreadEvent::races);
    raceNote_->setText(races ? tr("Top to bottom, as it ran. The marked accesses race.")
                             : tr("Top to bottom, as it ran."));
    showUpperPane();
    lanesArea_->parentWidget()->setVisible(engine::branchCount(steps_->trace().input) > 0);
    lanesArea_->setFixedHeight(std::min(lanes_->minimumHeight(), 220) + 11);
    {
        const QSignalBlocker quiet(slider_);
        slider_->setRange(0, steps_->rowCount() - 1);
    }
    const std::optional<int> kept = wanted ? steps_->rowOf(*wanted) : std::nullopt;
    goTo(kept.value_or(steps_->violationRow().value_or(steps_->rowCount() - 1)));
    if (showsInterleaving() && !kept)
        interleaving_->selectRace();
    // The title would otherwise pass off the states of the previous trace as this one's.
    if (treeIsBehind_)
        statesTitle_->setText(tr("Laying out the states…"));
}

void Stepper::updateStates(const engine::Trace& trace)
{
    if (!steps_->updateStates(trace))
        return;
    showStates();
    updateActions();
}

void Stepper::setReadingStates(bool reading)
{
    if (reading == readingStates_)
        return;
    readingStates_ = reading;
    showStates();
    updateActions();
}

QList<QAction*> Stepper::stepActions() const
{
    return QList<QAction*>{first_, back_, forward_, last_, difference_, nullptr, members_} + states_->menuActions() +
           QList<QAction*>{nullptr};
}

void Stepper::goTo(int row)
{
    list_->setCurrentIndex(steps_->index(std::clamp(row, 0, steps_->rowCount() - 1)));
}

void Stepper::goToNumber(std::size_t number)
{
    for (int row = 0; row < steps_->rowCount(); ++row)
        if (steps_->rowAt(row).number == number && !steps_->rowAt(row).disabled())
            goTo(row);
}

void Stepper::stepBy(int direction)
{
    if (showsInterleaving() && interleaving_->currentItem() && interleaving_->canStep(direction))
        interleaving_->step(direction);
    else
        goTo(row_ + direction);
}

bool Stepper::showsInterleaving() const
{
    return !steps_->trace().interleaving.empty() && upperTabs_->currentIndex() == 0;
}

void Stepper::showUpperPane()
{
    const bool interleaved = showsInterleaving();
    upperTabs_->setVisible(!steps_->trace().interleaving.empty());
    upperPanes_->setCurrentIndex(interleaved ? 1 : 0);
    statesTools_->setVisible(!interleaved);
    raceNote_->setVisible(interleaved);
    updateActions();
}

void Stepper::showEventOfThread(const engine::ThreadEvent& event)
{
    if (event.step > 0)
        goToNumber(event.step);
    if (!event.place.file.empty())
        panel_->showPlace(event.place);
    updateActions();
}

void Stepper::showSuspect(const engine::Suspect& suspect)
{
    goToNumber(suspect.step);
    panel_->showPlace({.file = suspect.file, .line = suspect.line});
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
    interleaving_->followStep(current().number);
    if (const QRectF bar = lanes_->barOf(row_); !bar.isEmpty())
        lanesArea_->ensureVisible(static_cast<int>(bar.left()), static_cast<int>(bar.top()), 120, 0);

    panel_->showStep(*steps_, row_, test_);
    lookingBack_.cancel();
    afterLayout_ = nullptr;
    treeIsBehind_ = true;
    showStates();
    updateActions();
    emit currentChanged();
}

void Stepper::showStates()
{
    const StepStates shown = statesAfter(*steps_, row_, {.members = members_->isChecked(), .reading = readingStates_});
    std::size_t size = 0;
    for (const StatePair& layer : {shown.states.states, shown.states.members.value_or(StatePair())})
        for (const ShownState& state : layer)
            size += valueCountOf(state.now) + valueCountOf(state.before);
    const auto work = [states = shown.states] { return std::make_shared<StateTree>(states); };
    layingOut_.run(size, work, [this, title = shown.title](std::shared_ptr<StateTree> tree) {
        const StateView::Scroll scroll = treeIsBehind_ ? StateView::Scroll::ToMark : StateView::Scroll::Stay;
        treeIsBehind_ = false;
        statesTitle_->setText(title);
        states_->setTree(std::move(tree), scroll);
        if (const std::function<void()> action = std::exchange(afterLayout_, nullptr))
            action();
    });
}

void Stepper::whenStatesShow(std::function<void()> action)
{
    if (layingOut_.busy())
        afterLayout_ = std::move(action);
    else
        action();
}

void Stepper::setPins(std::vector<EntryAddress> pins)
{
    QStringList names;
    for (const EntryAddress& pin : pins)
        names << states_->nameOf(pin);
    pinNames_->setText(tr("Pinned: %1").arg(names.join(", ")));
    pinsBar_->setVisible(!pins.empty());
    states_->setPins(pins);
    steps_->setPins(std::move(pins));
}

void Stepper::togglePin(const EntryAddress& address)
{
    // The list has no room for more, so the oldest pin gives way.
    constexpr std::size_t mostPins = 3;
    std::vector<EntryAddress> pins = steps_->pins();
    if (std::erase(pins, address) == 0)
        pins.push_back(address);
    if (pins.size() > mostPins)
        pins.erase(pins.begin());
    setPins(std::move(pins));
}

void Stepper::goToLastChange(const EntryPlace& place)
{
    if (treeIsBehind_)
        return;
    std::vector<int> rows;
    std::vector<engine::Value> history;
    std::size_t size = 0;
    for (int row = 0; row <= row_; ++row) {
        const engine::Frame* frame = steps_->frameAt(row);
        const engine::Value* state = states_->view().states().state(place.layer, place.column);
        if (row < row_ && !(frame && stateIn(*frame, place.layer, place.column)))
            continue;
        rows.push_back(row);
        history.push_back(row < row_ ? *stateIn(*frame, place.layer, place.column) : *state);
        size += size < quickValueCount ? valueCountOf(history.back()) : 0;
    }
    const auto work = [history, place] {
        const engine::LastChange change = engine::lastChange(history, place.path);
        return std::pair(change.state, EntryAddress(history[change.state], {place.layer, place.column, change.path}));
    };
    lookingBack_.run(size, work, [this, rows](const std::pair<std::size_t, EntryAddress>& change) {
        goTo(rows[change.first]);
        whenStatesShow([this, entry = change.second] { states_->view().reveal(entry); });
    });
}

void Stepper::updateActions()
{
    for (QAction* backward : {first_, back_})
        backward->setEnabled(isVisible() && row_ > 0);
    for (QAction* onward : {forward_, last_})
        onward->setEnabled(isVisible() && row_ < steps_->rowCount() - 1);
    if (showsInterleaving()) {
        back_->setEnabled(isVisible() && (row_ > 0 || interleaving_->canStep(-1)));
        forward_->setEnabled(isVisible() && (!interleaving_->currentItem() || interleaving_->canStep(1)));
    }
    const std::optional<int> differing = steps_->firstDifferingRow();
    difference_->setEnabled(isVisible() && differing.has_value());
    members_->setEnabled(isVisible() && !test_.scripted);
    difference_->setVisible(test_.hasModel);
    if (differing)
        difference_->setIconText(tr("First difference: step %1").arg(steps_->rowAt(*differing).number));
    else if (!steps_->pairing() ||
             (readingStates_ && std::ranges::any_of(steps_->trace().frames, &engine::Frame::unread)))
        difference_->setIconText(tr("Comparing…"));
    else
        difference_->setIconText(steps_->pairing()->pairs().empty() ? tr("Nothing could be compared")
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
