#include "widgets/state/state_pane.hpp"

#include "widgets/common/text.hpp"
#include "widgets/state/find_bar.hpp"

#include <QAction>
#include <QEvent>

namespace whittle::widgets {

StatePane::StatePane()
    : findBar_(new FindBar(view_)), notesRow_(new QWidget), follow_(makeAction(this, tr("Follow Lin&k"), {})),
      pin_(makeAction(this, tr("Pin Entr&y Beside the Steps"), {}, {tr("Ctrl+P")})),
      lastChange_(makeAction(this, tr("Go to Last &Change"), {}, {tr("Ctrl+L")}))
{
    notes_->setObjectName("stateNotes");
    setSurface(fillColumn(notesRow_, {notes_}, notes_), "footer");
    notesRow_->layout()->setContentsMargins(10, 5, 10, 5);
    notesRow_->hide();
    fillColumn(this, {findBar_, view_, notesRow_}, view_);
    pin_->setCheckable(true);
    view_->setContextMenuPolicy(Qt::ActionsContextMenu);
    view_->addActions({follow_, pin_, lastChange_, findAction()});
    addActions(findBar_->findActions());

    connect(view_, &StateView::chosenChanged, this, &StatePane::updateActions);
    connect(follow_, &QAction::triggered, view_, &StateView::followLink);
    connect(pin_, &QAction::triggered, this, [this] { emit pinToggled(*chosenAddress()); });
    connect(lastChange_, &QAction::triggered, this,
            [this] { emit lastChangeWanted(*view_->states().placeOf(view_->chosen())); });
    updateActions();
}

QAction* StatePane::findAction() const
{
    return findBar_->findActions().first();
}

QList<QAction*> StatePane::menuActions() const
{
    return findBar_->findActions() + QList<QAction*>{pin_, lastChange_};
}

QString StatePane::columnTitle(int column) const
{
    return view_->states().headerData(column, Qt::Horizontal, Qt::DisplayRole).toString();
}

QString StatePane::nameOf(const EntryAddress& address) const
{
    return (columnTitle(address.column()) + ' ' + QString::fromStdString(address.text())).trimmed();
}

void StatePane::setTree(std::shared_ptr<StateTree> tree, StateView::Scroll scroll)
{
    constexpr int longestNote = 600;
    const std::string explanation = tree->explanation();
    view_->setTree(std::move(tree), scroll);
    findBar_->refresh();

    QStringList notes;
    for (const StateLayer layer : {StateLayer::Shown, StateLayer::Members})
        for (const int column : {modelColumn, sutColumn})
            if (const engine::Value* state = view_->states().state(layer, column);
                state && state->kind() == engine::Value::Kind::Opaque)
                notes << columnTitle(column) + ": " + shortened(lineOf(state->text()), longestNote);
    if (!explanation.empty())
        notes << shortened(QString::fromStdString(explanation), longestNote);
    notes.removeDuplicates();
    notes_->setText(notes.join('\n'));
    notesRow_->setVisible(!notes.isEmpty());
}

void StatePane::setPins(std::vector<EntryAddress> pins)
{
    pins_ = std::move(pins);
    updateActions();
}

std::optional<EntryAddress> StatePane::chosenAddress() const
{
    const std::optional<EntryPlace> place = view_->states().placeOf(view_->chosen());
    if (!place)
        return std::nullopt;
    return EntryAddress(*view_->states().state(place->layer, place->column), *place);
}

void StatePane::updateActions()
{
    const std::optional<EntryAddress> address = chosenAddress();
    for (QAction* action : findBar_->findActions())
        action->setEnabled(isVisible());
    for (QAction* action : {pin_, lastChange_})
        action->setEnabled(isVisible() && address.has_value());
    pin_->setChecked(address && std::ranges::count(pins_, *address) > 0);
    follow_->setVisible(view_->states().linkOf(view_->chosen()).has_value());
}

bool StatePane::event(QEvent* event)
{
    if (event->type() == QEvent::Show || event->type() == QEvent::Hide)
        updateActions();
    return QWidget::event(event);
}

} // namespace whittle::widgets
