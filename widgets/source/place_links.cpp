#include "widgets/source/place_links.hpp"

#include "core/display/wording.hpp"
#include "widgets/common/theme.hpp"

#include <QKeyEvent>
#include <QLabel>
#include <QPlainTextEdit>
#include <QRegularExpression>
#include <QTextBlock>

namespace whittle::widgets {

namespace {

QRegularExpressionMatchIterator placesIn(const QString& text)
{
    static const QRegularExpression pattern(
        R"((?<![\w./+-])([\w./+-]+\.(?:c|cc|cpp|cxx|h|hh|hpp|hxx|inl|ipp|tcc|tpp|yaml|yml)):(\d+))",
        QRegularExpression::UseUnicodePropertiesOption);
    return pattern.globalMatch(text);
}

engine::Place matchedPlace(const QRegularExpressionMatch& match)
{
    return {.file = match.captured(1).toStdString(), .line = match.captured(2).toUInt()};
}

QString anchorTo(const engine::Place& place, const QString& text)
{
    const QString target = QString::number(place.line) + '/' + QByteArray::fromStdString(place.file).toHex();
    return "<a href='" + target + "' style='color:" + foreground(Tone::Accent).name() + "'>" + text.toHtmlEscaped() +
           "</a>";
}

std::optional<engine::Place> placeUnder(const QTextCursor& cursor)
{
    for (const QRegularExpressionMatch& match : placesIn(cursor.block().text()))
        if (match.capturedStart() <= cursor.positionInBlock() && cursor.positionInBlock() <= match.capturedEnd())
            return matchedPlace(match);
    return std::nullopt;
}

class PlaceFollower : public QObject {
public:
    PlaceFollower(QPlainTextEdit* page, OnPlace onPlace) : QObject(page), page_(page), onPlace_(std::move(onPlace)) {}

    bool eventFilter(QObject*, QEvent* event) override
    {
        if (event->type() == QEvent::MouseMove) {
            const bool over = placeUnder(page_->cursorForPosition(static_cast<QMouseEvent*>(event)->pos())).has_value();
            page_->viewport()->setCursor(over ? Qt::PointingHandCursor : Qt::IBeamCursor);
        }
        const bool clicked =
            event->type() == QEvent::MouseButtonRelease && static_cast<QMouseEvent*>(event)->button() == Qt::LeftButton;
        const bool entered = event->type() == QEvent::KeyPress &&
                             static_cast<QKeyEvent*>(event)->matches(QKeySequence::InsertParagraphSeparator);
        if ((clicked || entered) && !page_->textCursor().hasSelection())
            if (const std::optional<engine::Place> place = placeUnder(page_->textCursor()))
                onPlace_(*place);
        return false;
    }

private:
    QPlainTextEdit* page_;
    OnPlace onPlace_;
};

} // namespace

QString placeLink(const engine::Place& place)
{
    return place.file.empty() ? QString() : anchorTo(place, QString::fromStdString(engine::placeText(place)));
}

QString withPlaceLinks(const QString& text)
{
    QString markup;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : placesIn(text)) {
        markup += text.mid(done, match.capturedStart() - done).toHtmlEscaped() +
                  anchorTo(matchedPlace(match), match.captured());
        done = match.capturedEnd();
    }
    return markup + text.mid(done).toHtmlEscaped();
}

void followPlaceLinks(QLabel* label, const OnPlace& onPlace)
{
    label->setTextFormat(Qt::RichText);
    label->setTextInteractionFlags(Qt::TextBrowserInteraction);
    label->setFocusPolicy(Qt::TabFocus);
    QObject::connect(label, &QLabel::linkActivated, label, [onPlace](const QString& target) {
        onPlace({.file = QByteArray::fromHex(target.section('/', 1).toLatin1()).toStdString(),
                 .line = target.section('/', 0, 0).toUInt()});
    });
}

void followPlaceLinks(QPlainTextEdit* page, const OnPlace& onPlace)
{
    auto* follower = new PlaceFollower(page, onPlace);
    page->installEventFilter(follower);
    page->viewport()->installEventFilter(follower);
    page->viewport()->setMouseTracking(true);
}

} // namespace whittle::widgets
