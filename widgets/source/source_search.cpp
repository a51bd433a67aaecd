#include "widgets/source/source_search.hpp"

#include "widgets/common/text.hpp"
#include "widgets/source/source_view.hpp"

#include <QAction>
#include <QKeyEvent>
#include <QLineEdit>
#include <QToolButton>

namespace whittle::widgets {

SourceSearch::SourceSearch(SourceView& view) : view_(view), field_(new QLineEdit)
{
    note_->setObjectName("sourceSearchNote");
    QAction* close = makeAction(this, tr("Close the Search"), icon("close"));
    QWidget* row = makeRow("footer", {prompt_, field_, note_, makeButton(close)});
    row->layout()->setSpacing(8);
    fillColumn(this, {row}, row);
    field_->installEventFilter(this);
    connect(field_, &QLineEdit::textEdited, this, &SourceSearch::followTyping);
    connect(close, &QAction::triggered, this, &SourceSearch::dismiss);
    hide();
}

void SourceSearch::open(Target target)
{
    if (std::exchange(target_, target) != target)
        field_->clear();
    prompt_->setText(target == Target::Text ? tr("Find") : tr("Line"));
    field_->setAccessibleName(target == Target::Text ? tr("Find in source") : tr("Go to line"));
    field_->setPlaceholderText(target == Target::Text ? tr("Enter for the next, Shift+Enter for the previous")
                                                      : tr("1 to %1").arg(view_.lineCount()));
    note_->clear();
    show();
    field_->setFocus();
    field_->selectAll();
}

void SourceSearch::followTyping()
{
    const QString typed = field_->text();
    note_->clear();
    if (typed.isEmpty())
        return;
    if (target_ == Target::Text) {
        if (!view_.findText(typed, SourceView::Search::FromHere))
            note_->setText(tr("Not found"));
    } else if (const int line = typed.toInt(); line >= 1 && line <= view_.lineCount()) {
        view_.goToLine(line);
    } else {
        note_->setText(tr("The file has %1").arg(countText(view_.lineCount(), "line")));
    }
}

void SourceSearch::accept(Qt::KeyboardModifiers modifiers)
{
    if (target_ == Target::Line) {
        followTyping();
        if (note_->text().isEmpty())
            dismiss();
    } else if (!field_->text().isEmpty()) {
        const auto search =
            modifiers.testFlag(Qt::ShiftModifier) ? SourceView::Search::Previous : SourceView::Search::Next;
        note_->setText(view_.findText(field_->text(), search) ? QString() : tr("Not found"));
    }
}

void SourceSearch::dismiss()
{
    view_.setFocus();
    hide();
}

bool SourceSearch::eventFilter(QObject*, QEvent* event)
{
    if (event->type() != QEvent::KeyPress && event->type() != QEvent::ShortcutOverride)
        return false;
    const auto* press = static_cast<QKeyEvent*>(event);
    if (press->key() != Qt::Key_Escape && press->key() != Qt::Key_Return && press->key() != Qt::Key_Enter)
        return false;
    if (event->type() == QEvent::ShortcutOverride)
        event->accept(); // Elsewhere Escape stops a run.
    else if (press->key() == Qt::Key_Escape)
        dismiss();
    else
        accept(press->modifiers());
    return true;
}

} // namespace whittle::widgets
