#include "widgets/failure/failure_page.hpp"

#include "widgets/common/text.hpp"
#include "widgets/failure/step_list.hpp"
#include "widgets/source/place_links.hpp"

#include <QEvent>
#include <QMenu>
#include <QTabBar>
#include <QToolButton>

namespace whittle::widgets {

using engine::StepId;
using engine::Trace;

FailurePage::FailurePage()
{
    makeActions();
    for (const QString& name : {tr("Shrunk"), tr("Original"), tr("Edited"), tr("Rebuilt")})
        views_->addTab(name);
    connect(views_, &QTabBar::currentChanged, this, [this] { showView(view()); });

    QWidget* tools = makeRow("bar", {makeMutedLabel(tr("What if")), makeButton(toggle_), makeButton(delete_),
                                     makeButton(insert_), makeButton(up_), makeButton(down_), makeButton(undo_),
                                     makeButton(redo_), nullptr, makeButton(shrink_, Qt::ToolButtonTextBesideIcon)});
    tools->layout()->setSpacing(1);
    tools->layout()->itemAt(0)->widget()->setContentsMargins(2, 0, 6, 0);
    setSurface(hintsBox_, "footer");
    hints_->setObjectName("hints");
    followPlaceLinks(hints_, [this](const engine::Place& place) { showPlace(place); });
    auto* hints = new QHBoxLayout(hintsBox_);
    hints->setContentsMargins(12, 9, 12, 9);
    hints->addWidget(new Glyph(16, icon("hint", Tone::Warning)), 0, Qt::AlignTop);
    hints->addWidget(hints_, 1);
    stepper_->assemble(
        {fillColumn(new QWidget, {makeRow("bar", {views_, nullptr}), tools}, nullptr), hintsBox_, debug_});
    fillColumn(this, {verdict_, stepper_}, stepper_);
    setFocusProxy(stepper_);

    // Most replays finish too fast for a progress message to be read, so the message is delayed.
    slowReplay_.setSingleShot(true);
    slowReplay_.setInterval(120);
    connect(&slowReplay_, &QTimer::timeout, this, &FailurePage::showVerdict);
    connect(stepper_, &Stepper::currentChanged, this, &FailurePage::updateActions);
    connect(stepper_, &Stepper::currentChanged, this, [this] { emit stepSelected(selectedStep()); });
    connect(stepper_, &Stepper::membersWanted, this, &FailurePage::membersWanted);
    connect(stepper_->list(), &StepList::activated, arguments_, &QAction::trigger);
    connect(stepper_->list(), &StepList::moveRequested, this, [this](StepId step, StepId target) {
        edit([&](Draft& draft, StepId) {
            moveStep(draft, step, target);
            return step;
        });
    });
    connect(verdict_, &VerdictCard::placeChosen, this, &FailurePage::showPlace);
    connect(stepper_->panel()->details(), &StepDetails::faultEdited, this, [this](StepId step, engine::Fault fault) {
        edit([&](Draft& draft, StepId) {
            setFault(draft, step, fault);
            return step;
        });
    });
    connect(stepper_->panel()->details(), &StepDetails::argumentEdited, this,
            [this](StepId step, const engine::Field& value) {
                edit([&](Draft& draft, StepId) {
                    setArgument(draft, step, value);
                    return step;
                });
            });
    updateActions();
}

void FailurePage::makeActions()
{
    const auto add = [this](const QString& text, const QIcon& picture, const QList<QKeySequence>& keys, auto act) {
        QAction* action = makeAction(this, text, picture, keys);
        connect(action, &QAction::triggered, this, act);
        return action;
    };
    const auto nudging = [this](int direction) {
        return [=, this] {
            edit([=](Draft& draft, StepId step) {
                nudgeStep(draft, step, direction);
                return step;
            });
        };
    };
    toggle_ = add(tr("Disable or &Enable Step"), icon("disable"), {Qt::Key_Space}, [this] {
        edit([](Draft& draft, StepId step) {
            toggleStep(draft, step);
            return step;
        });
    });
    delete_ = add(tr("Dele&te Step"), icon("delete"), {Qt::Key_Delete}, [this] {
        const int row = stepper_->list()->currentIndex().row();
        const StepId next = stepper_->steps().rowAt(row + 1 < stepper_->steps().rowCount() ? row + 1 : row - 1).id();
        edit([next](Draft& draft, StepId step) {
            deleteStep(draft, step);
            return next;
        });
    });
    insert_ = add(tr("I&nsert Step…"), icon("insert"), {Qt::Key_Insert, Qt::Key_Plus}, &FailurePage::offerCommands);
    up_ = add(tr("Move U&p"), icon("up"), {tr("Ctrl+Up")}, nudging(-1));
    down_ = add(tr("Move Do&wn"), icon("down"), {tr("Ctrl+Down")}, nudging(1));
    arguments_ = add(tr("Edit &Arguments"), {}, {Qt::Key_F2}, [this] { stepper_->panel()->editArguments(); });
    undo_ = add(tr("&Undo"), icon("undo"), {tr("Ctrl+Z")},
                [this] { showAfterEdits(applied_ - 1, stepper_->current().id()); });
    redo_ = add(tr("&Redo"), icon("redo"), {tr("Ctrl+Shift+Z"), tr("Ctrl+Y")},
                [this] { showAfterEdits(applied_ + 1, stepper_->current().id()); });
    shrink_ = add(tr("&Shrink Again"), icon("shrink"), {Qt::Key_F6},
                  [this] { emit shrinkRequested(stepper_->steps().trace().input); });
    debug_ = add(tr("Debu&g This Step"), icon("debug"), {Qt::Key_F11},
                 [this] { emit debugRequested(stepper_->steps().trace().input, stepper_->current().number); });
    switch_ = add(tr("Switch Shrunk and &Original"), {}, {Qt::Key_F7},
                  [this] { showView(view() == Shrunk ? Original : Shrunk, stepper_->current().id()); });
    shrink_->setIconText(tr("Shrink again"));
    debug_->setIconText(tr("Debug this step"));
    // These keys mean other things in other widgets.
    for (QAction* action : {toggle_, delete_, insert_})
        action->setShortcutContext(Qt::WidgetShortcut);
    stepper_->list()->addActions({toggle_, delete_, insert_, up_, down_, arguments_, debug_});
    commands_ = new QMenu(this);
    commands_->setAccessibleName(tr("Commands"));
}

QList<QAction*> FailurePage::menuActions() const
{
    return stepper_->stepActions() + QList<QAction*>{switch_,    nullptr, toggle_, delete_, insert_, up_,   down_,
                                                     arguments_, undo_,   redo_,   nullptr, shrink_, debug_};
}

void FailurePage::setTest(const engine::TestInfo& test, Plugin plugin)
{
    if (test == test_ && plugin == plugin_)
        return;
    test_ = test;
    plugin_ = plugin;
    stepper_->setTest(test, plugin == Plugin::Loaded);
    emit traceShown();
}

void FailurePage::setShownCase(const ShownCase& shownCase)
{
    const ShownCase old = std::exchange(shownCase_, shownCase);
    if (old.key != shownCase.key) {
        drafts_.clear();
        applied_ = 0;
        edited_.reset();
        rebuilt_.reset();
        showView(Shrunk);
        return;
    }
    if (old.trace == shownCase.trace && old.shrinking == shownCase.shrinking)
        return;
    if (shownCase.readingId > old.readingId) {
        if (view() <= Original)
            stepper_->updateStates(view() == Original ? shownCase.failure->original : *shownCase.trace);
        showHints();
        return;
    }
    const bool same = old.shrinking == shownCase.shrinking && old.readingId == shownCase.readingId &&
                      old.trace->input == shownCase.trace->input &&
                      old.trace->frames.size() == shownCase.trace->frames.size();
    const bool explained =
        old.failure && shownCase.failure &&
        (old.failure->roles != shownCase.failure->roles || old.failure->hints != shownCase.failure->hints ||
         old.failure->suspects != shownCase.failure->suspects ||
         old.failure->original.frames.size() != shownCase.failure->original.frames.size());
    if ((same && !explained) || view() > Original)
        showVerdict();
    else
        showView(view());
}

FailurePage::View FailurePage::view() const
{
    return static_cast<View>(views_->currentIndex());
}

void FailurePage::showView(View wanted, std::optional<StepId> step)
{
    const engine::Failure* failure = shownCase_.failure.get();
    const bool hasOriginal = failure && !failure->original.input.steps.empty();
    if (wanted == Original && !hasOriginal)
        wanted = Shrunk;
    {
        const QSignalBlocker quiet(views_);
        views_->setTabText(Shrunk, hasOriginal ? tr("Shrunk") : tr("Case"));
        // QTabBar forgets to lay itself out again if its last change of visibility was no change.
        for (const auto& [tab, visible] : {std::pair(Original, hasOriginal), std::pair(Edited, applied_ > 0),
                                           std::pair(Rebuilt, rebuilt_ != nullptr)})
            if (views_->isTabVisible(tab) != visible)
                views_->setTabVisible(tab, visible);
        views_->setCurrentIndex(wanted);
        views_->updateGeometry();
    }
    Listing listing{shownCase_.trace};
    if (wanted == Shrunk && failure) {
        listing.roles = failure->roles;
        listing.suspects = failure->suspects;
    } else if (wanted == Original) {
        listing.trace = {shownCase_.failure, &failure->original};
        auto& survivors = listing.survivors.emplace();
        for (const engine::Step& kept : failure->shrunk.input.steps)
            survivors.insert(kept.id);
    } else if (wanted == Edited) {
        listing.draft = drafts_[applied_ - 1];
        auto awaited = std::make_shared<Trace>();
        awaited->input = enabledCase(drafts_[applied_ - 1]);
        listing.trace = edited_ ? edited_ : awaited;
    } else if (wanted == Rebuilt) {
        listing.trace = rebuilt_;
    }
    stepper_->setListing(std::move(listing), step);
    if (!slowReplay_.isActive() || wanted != Edited)
        showVerdict();
    showHints();
    emit traceShown();
}

void FailurePage::updateStates(const Trace& trace)
{
    if (view() > Original)
        (view() == Edited ? edited_ : rebuilt_) = std::make_shared<const Trace>(trace);
    stepper_->updateStates(trace);
}

void FailurePage::showVerdict()
{
    const Trace& shown = stepper_->steps().trace();
    if (view() == Edited && !edited_) {
        verdict_->present({Tone::Muted, tr("Replaying the edited case…")});
    } else if (view() <= Original && shownCase_.failure) {
        const engine::Shrinking& shrinking = shownCase_.failure->shrinking;
        Verdict verdict = verdictOf(*shownCase_.failure, shown);
        if (shownCase_.shrinking)
            verdict.facts << tr("still shrinking…");
        else if (shrinking.attempts > 0 && !shrinking.finished)
            verdict.facts << tr("shrinking did not finish");
        verdict_->present(verdict, test_.scripted ? engine::Shrinking() : shrinking);
    } else {
        Verdict verdict = verdictOf(shown);
        const std::optional<engine::Violation> before =
            shownCase_.failure ? shownCase_.failure->violation : shownCase_.trace->violation;
        if (view() > Original && shown.violation && before)
            verdict.facts << (engine::sameFailure(*shown.violation, *before) ? tr("the same failure")
                                                                             : tr("another failure"));
        if (view() == Edited)
            verdict.facts << tr("after %1").arg(countText(applied_, "edit"));
        else if (view() == Rebuilt)
            verdict.facts << tr("on the rebuilt plugin");
        else
            verdict.facts << shownCase_.title;
        verdict_->present(verdict);
    }
}

void FailurePage::showHints()
{
    QStringList hints;
    if (shownCase_.failure && view() == Shrunk)
        for (const std::string& hint : shownCase_.failure->hints)
            hints << QString("<p style='margin:%1px 0 0 0'>").arg(hints.isEmpty() ? 0 : 5) +
                         withPlaceLinks(shortened(lineOf(hint), 400)) + "</p>";
    // The suspects need the room, and the Output page has every hint.
    const int shown = shownCase_.failure && !shownCase_.failure->suspects.empty() ? 1 : 6;
    hints_->setText(hints.mid(0, shown).join(QString()));
    hintsBox_->setVisible(!hints.isEmpty());
}

void FailurePage::edit(const std::function<StepId(Draft&, StepId)>& change)
{
    const Draft before = view() == Edited ? drafts_[applied_ - 1] : Draft{stepper_->steps().trace().input};
    Draft draft = before;
    const StepId step = change(draft, stepper_->current().id());
    if (draft == before)
        return;
    if (applied_ == 0)
        editedFrom_ = view();
    drafts_.resize(applied_);
    drafts_.push_back(std::move(draft));
    showAfterEdits(applied_ + 1, step);
}

void FailurePage::showAfterEdits(std::size_t edits, StepId step)
{
    applied_ = edits;
    edited_.reset();
    if (edits == 0) {
        showView(editedFrom_, step);
        return;
    }
    slowReplay_.start();
    showView(Edited, step);
    emit replayRequested(stepper_->steps().trace().input);
}

void FailurePage::showEdited(Trace trace)
{
    if (applied_ == 0)
        return;
    slowReplay_.stop();
    adoptArguments(drafts_[applied_ - 1], trace.input);
    edited_ = std::make_shared<const Trace>(std::move(trace));
    if (view() == Edited)
        showView(Edited, stepper_->current().id());
}

void FailurePage::showRebuilt(Trace trace)
{
    rebuilt_ = std::make_shared<const Trace>(std::move(trace));
    showView(Rebuilt);
}

ShownCase FailurePage::exported() const
{
    return view() == Edited && edited_ ? ShownCase{.trace = edited_} : shownCase_;
}

void FailurePage::offerCommands()
{
    commands_->clear();
    for (const engine::CommandInfo& command : test_.commands)
        commands_->addAction(menuTextOf(shortened(lineOf(command.name), 60)), this, [this, name = command.name] {
            edit([&](Draft& draft, StepId after) { return insertStep(draft, after, name); });
        });
    StepList* list = stepper_->list();
    commands_->popup(
        list->viewport()->mapToGlobal(list->visualRect(list->currentIndex()).bottomLeft() + QPoint(32, 0)));
    commands_->setActiveAction(commands_->actions().value(0));
}

void FailurePage::updateActions()
{
    const bool live = isVisible() && plugin_ == Plugin::Loaded;
    const StepModel::Row& row = stepper_->current();
    for (QAction* action : {toggle_, delete_, up_, down_})
        action->setEnabled(live && row.step && !test_.scripted);
    insert_->setEnabled(live && !test_.scripted && !test_.commands.empty());
    arguments_->setEnabled(live);
    undo_->setEnabled(live && applied_ > 0);
    redo_->setEnabled(live && applied_ < drafts_.size());
    shrink_->setEnabled(live && stepper_->steps().trace().violation && !shownCase_.shrinking);
    debug_->setEnabled(live && row.number > 0);
    switch_->setEnabled(isVisible() && views_->isTabVisible(Original));
}

bool FailurePage::event(QEvent* event)
{
    if (event->type() == QEvent::Show || event->type() == QEvent::Hide)
        updateActions();
    else if (event->type() == QEvent::StyleChange && layout()) // The links hold inks of the old theme.
        showHints();
    return QWidget::event(event);
}

} // namespace whittle::widgets
