#include "widgets/common/notice.hpp"

#include "widgets/common/text.hpp"

#include <QAction>
#include <QPainter>
#include <QPushButton>
#include <QToolButton>

namespace whittle::widgets {

namespace {

constexpr int longestText = 900;

/// Keeps the buttons if the new notice has the same offers, so that a refresh does not swallow a click.
void replaceNotice(Notice& shown, const Notice& next, QHBoxLayout& buttons)
{
    const bool same = std::ranges::equal(shown.offers, next.offers, {}, &Notice::Offer::text, &Notice::Offer::text);
    shown = next;
    if (same)
        return;
    while (const std::unique_ptr<QLayoutItem> item{buttons.takeAt(0)}) {
        item->widget()->hide();
        item->widget()->deleteLater();
    }
    for (std::size_t i = 0; i < next.offers.size(); ++i) {
        auto* button = new QPushButton(menuTextOf(next.offers[i].text));
        buttons.addWidget(button);
        QObject::connect(button, &QPushButton::clicked, &buttons, [&shown, i] {
            const auto act = shown.offers.at(i).act; // it may replace the notice
            act();
        });
    }
}

} // namespace

Banner::Banner(const QString& name, Closing closing)
{
    setObjectName(name);
    text_->setTextFormat(Qt::RichText);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(14, 6, 6, 7);
    layout->setSpacing(10);
    layout->addWidget(glyph_);
    layout->addWidget(text_, 1);
    layout->addLayout(offers_);
    if (closing == Closing::ByUser) {
        QAction* dismiss = makeAction(this, tr("Dismiss"), icon("close"));
        connect(dismiss, &QAction::triggered, this, &QWidget::hide);
        layout->addWidget(makeButton(dismiss));
    }
    hide();
}

void Banner::present(const Notice& notice)
{
    replaceNotice(notice_, notice, *offers_);
    glyph_->setIcon(iconOf(notice.tone));
    text_->setText("<span style='white-space:pre-wrap'><b>" + shortened(notice.title, longestText).toHtmlEscaped() +
                   (notice.title.isEmpty() ? "</b>" : "</b> ") + shortened(notice.text, longestText).toHtmlEscaped() +
                   "</span>");
    setAccessibleName(text());
    show();
    update();
}

QString Banner::text() const
{
    return (notice_.title + ' ' + notice_.text).trimmed();
}

void Banner::paintEvent(QPaintEvent*)
{
    QPainter painter(this);
    painter.fillRect(rect(), tint(notice_.tone, 0.12));
    painter.fillRect(0, height() - 1, width(), 1, tint(notice_.tone, 0.35));
}

Placeholder::Placeholder()
{
    setSurface(this, "page");
    title_->setAlignment(Qt::AlignCenter);
    text_->setAlignment(Qt::AlignCenter);
    auto* centred = new QHBoxLayout;
    centred->addStretch();
    centred->addLayout(offers_);
    centred->addStretch();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(90, 20, 90, 20);
    layout->setSpacing(12);
    layout->addStretch(2);
    layout->addWidget(glyph_, 0, Qt::AlignHCenter);
    layout->addWidget(title_);
    layout->addWidget(text_);
    layout->addLayout(centred);
    layout->addStretch(3);
}

void Placeholder::present(const Notice& notice, const QIcon& picture)
{
    replaceNotice(notice_, notice, *offers_);
    glyph_->setIcon(picture);
    title_->setText(shortened(notice.title, 200));
    text_->setText(shortened(notice.text, longestText));
}

QString Placeholder::text() const
{
    return notice_.title + '\n' + notice_.text;
}

} // namespace whittle::widgets
