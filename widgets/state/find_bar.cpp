#include "widgets/state/find_bar.hpp"

#include "core/display/state_search.hpp"
#include "widgets/common/text.hpp"
#include "widgets/state/state_view.hpp"

#include <QAction>
#include <QKeyEvent>
#include <QLineEdit>
#include <QToolButton>

namespace whittle::widgets {

namespace {

constexpr std::size_t mostMatches = 10'000;

} // namespace

FindBar::FindBar(StateView* view)
    : view_(view), field_(new QLineEdit),
      find_(makeAction(this, tr("Find in t&he States"), icon("search"), {tr("Ctrl+F")})),
      next_(makeAction(this, tr("Ne&xt Match"), icon("down"), {tr("F3")})),
      previous_(makeAction(this, tr("Pre&vious Match"), icon("up"), {tr("Shift+F3")}))
{
    field_->setAccessibleName(tr("Find"));
    field_->setPlaceholderText(tr("Find a name or a value"));
    field_->installEventFilter(this);
    count_->setObjectName("matchCount");
    QAction* close = makeAction(this, tr("Close Find"), icon("close"));
    fillColumn(this, {makeRow("bar", {field_, count_, makeButton(previous_), makeButton(next_), makeButton(close)})},
               nullptr);
    hide();
    connect(find_, &QAction::triggered, this, &FindBar::begin);
    connect(close, &QAction::triggered, this, &FindBar::end);
    connect(next_, &QAction::triggered, this, [this] { advance(1); });
    connect(previous_, &QAction::triggered, this, [this] { advance(-1); });
    connect(field_, &QLineEdit::textChanged, this, [this] { search(Then::GoToFirst); });
}

void FindBar::begin()
{
    if (isHidden()) {
        show();
        refresh();
    }
    field_->setFocus();
    field_->selectAll();
}

void FindBar::end()
{
    view_->setFocus();
    hide();
}

void FindBar::search(Then then)
{
    job_.cancel();
    matches_.clear();
    current_.reset();
    count_->setText(field_->text().isEmpty() ? QString() : tr("Looking…"));
    if (isHidden() || field_->text().isEmpty())
        return;
    std::vector<std::pair<EntryPlace, engine::Value>> states;
    std::size_t size = 0;
    for (const StateLayer layer : {StateLayer::Shown, StateLayer::Members}) {
        for (const int column : {modelColumn, sutColumn}) {
            const engine::Value* state = view_->states().state(layer, column);
            if (state && !view_->isColumnHidden(column)) {
                states.emplace_back(EntryPlace{layer, column}, *state);
                size += engine::countValues(*state, quickValueCount);
            }
        }
    }
    const auto work = [states, text = field_->text().toStdString(), names = view_->states().names()] {
        std::vector<EntryPlace> found;
        for (const auto& [whole, state] : states)
            for (engine::EntryPath& path : engine::findInState(state, text, names, mostMatches))
                found.push_back({whole.layer, whole.column, std::move(path)});
        return found;
    };
    job_.run(size, work, [this, then](std::vector<EntryPlace> found) {
        matches_ = std::move(found);
        const auto selected =
            std::ranges::find(matches_, view_->states().placeOf(view_->chosen()).value_or(EntryPlace{.column = -1}));
        if (selected != matches_.end())
            current_ = static_cast<int>(selected - matches_.begin());
        else if (then == Then::GoToFirst)
            advance(1);
        showCount();
    });
}

void FindBar::advance(int direction)
{
    if (isHidden())
        begin();
    if (matches_.empty())
        return;
    const int count = countOf(matches_);
    current_ = (current_.value_or(direction > 0 ? -1 : 0) + direction + count) % count;
    view_->reveal(matches_[*current_]);
    showCount();
}

void FindBar::showCount()
{
    const QString total = countText(matches_.size()) + (matches_.size() >= mostMatches ? "+" : "");
    if (matches_.empty())
        count_->setText(tr("Not found"));
    else
        count_->setText(current_ ? tr("%1 of %2").arg(countText(*current_ + 1), total) : tr("%1 found").arg(total));
}

bool FindBar::eventFilter(QObject*, QEvent* event)
{
    if (event->type() != QEvent::KeyPress && event->type() != QEvent::ShortcutOverride)
        return false;
    const auto& press = *static_cast<QKeyEvent*>(event);
    if (press.key() != Qt::Key_Escape && press.key() != Qt::Key_Return && press.key() != Qt::Key_Enter)
        return false;
    // Accepting the override keeps Escape from stopping a run.
    event->accept();
    if (event->type() == QEvent::KeyPress && press.key() == Qt::Key_Escape)
        end();
    else if (event->type() == QEvent::KeyPress)
        advance(press.modifiers().testFlag(Qt::ShiftModifier) ? -1 : 1);
    return true;
}

} // namespace whittle::widgets
