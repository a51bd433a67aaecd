#include "widgets/common/parts.hpp"

#include <QAction>
#include <QPainter>
#include <QScrollArea>
#include <QSplitter>
#include <QTabBar>
#include <QToolButton>

namespace whittle::widgets {

QLabel* makeLabel(const QString& text)
{
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    return label;
}

QLabel* makeMutedLabel(const QString& text)
{
    QLabel* label = makeLabel(text);
    label->setProperty("muted", true);
    return label;
}

QLabel* makeHeading(const QString& text, double scale)
{
    QLabel* label = makeLabel(text);
    QFont font = label->font();
    font.setBold(true);
    font.setPointSizeF(font.pointSizeF() * scale);
    label->setFont(font);
    return label;
}

QLabel* asParagraph(QLabel* label)
{
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setFocusPolicy(Qt::NoFocus);
    label->setMinimumWidth(40);
    return label;
}

QString inked(const QString& text, Tone tone)
{
    return "<span style='white-space:pre-wrap;color:" + foreground(tone).name() + "'>" + text.toHtmlEscaped() +
           "</span>";
}

QAction* makeAction(QObject* owner, const QString& text, const QIcon& picture, const QList<QKeySequence>& keys)
{
    auto* action = new QAction(picture, text, owner);
    action->setShortcuts(keys);
    action->setObjectName(action->iconText().remove("…"));
    if (!keys.isEmpty())
        action->setToolTip(action->objectName() + " (" + keys.first().toString(QKeySequence::NativeText) + ")");
    return action;
}

QToolButton* makeButton(QAction* action, Qt::ToolButtonStyle style)
{
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setToolButtonStyle(style);
    button->setAccessibleName(action->objectName());
    button->setFocusPolicy(Qt::TabFocus);
    QObject::connect(action, &QAction::visibleChanged, button, [=] { button->setVisible(action->isVisible()); });
    return button;
}

QTabBar* makePills(const QString& name)
{
    auto* pills = new QTabBar;
    pills->setProperty("pills", true);
    pills->setAccessibleName(name);
    pills->setDrawBase(false);
    pills->setExpanding(false);
    pills->setUsesScrollButtons(false);
    return pills;
}

QSplitter* makeSplitter(Qt::Orientation orientation, const QString& name, const QList<QWidget*>& parts)
{
    auto* splitter = new QSplitter(orientation);
    splitter->setObjectName(name);
    splitter->setHandleWidth(1);
    splitter->setChildrenCollapsible(false);
    for (QWidget* part : parts)
        splitter->addWidget(part);
    return splitter;
}

QScrollArea* makeScrolling(QWidget* content, const QString& name)
{
    auto* area = new QScrollArea;
    area->setProperty("flat", true);
    area->setAccessibleName(name);
    area->setWidgetResizable(true);
    setSurface(content, "page");
    area->setWidget(content);
    return area;
}

QWidget* makeRow(const char* surface, const QList<QWidget*>& parts)
{
    auto* row = new QWidget;
    setSurface(row, surface);
    row->setMinimumHeight(row->fontMetrics().height() + 21);
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins(10, 0, 6, 0);
    layout->setSpacing(4);
    for (QWidget* part : parts) {
        if (part)
            layout->addWidget(part, 0, Qt::AlignVCenter);
        else
            layout->addStretch();
    }
    return row;
}

QWidget* fillColumn(QWidget* column, const QList<QWidget*>& parts, QWidget* growing)
{
    auto* layout = new QVBoxLayout(column);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* part : parts)
        layout->addWidget(part, part == growing ? 1 : 0);
    return column;
}

void setSurface(QWidget* widget, const char* surface)
{
    widget->setAttribute(Qt::WA_StyledBackground);
    widget->setProperty("surface", surface);
}

Glyph::Glyph(int size, QIcon picture) : icon_(std::move(picture))
{
    setFixedSize(size, size);
}

void Glyph::setIcon(const QIcon& picture)
{
    icon_ = picture;
    update();
}

void Glyph::paintEvent(QPaintEvent*)
{
    QPainter painter(this);
    icon_.paint(&painter, rect());
}

QIcon iconOf(Tone tone)
{
    switch (tone) {
    case Tone::Good:
        return icon("passed", tone);
    case Tone::Warning:
        return icon("warning", tone);
    case Tone::Bad:
        return icon("failed", tone);
    default:
        return icon("info", tone);
    }
}

ElidedLabel::ElidedLabel(Tone tone, QFont::Weight weight) : tone_(tone)
{
    QFont weighted = font();
    weighted.setWeight(weight);
    setFont(weighted);
    setTextFormat(Qt::PlainText);
}

QSize ElidedLabel::minimumSizeHint() const
{
    return {20, fontMetrics().height()};
}

void ElidedLabel::paintEvent(QPaintEvent*)
{
    QPainter painter(this);
    painter.setPen(foreground(tone_));
    painter.drawText(rect(), static_cast<int>(alignment()) | Qt::TextSingleLine,
                     fontMetrics().elidedText(text(), Qt::ElideRight, width() + 1));
}

} // namespace whittle::widgets
