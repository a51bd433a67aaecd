#include "widgets/common/theme.hpp"

#include <QApplication>
#include <QFile>
#include <QFontDatabase>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QPixmapCache>
#include <QSvgRenderer>

namespace whittle::widgets {

namespace {

QColor mixed(const QColor& from, const QColor& to, double share)
{
    const auto channel = [share](int a, int b) { return qRound(a + (b - a) * share); };
    return {channel(from.red(), to.red()), channel(from.green(), to.green()), channel(from.blue(), to.blue())};
}

QPalette paletteOf(const QColor& window, const QColor& base, const QColor& text, const QColor& highlight)
{
    QPalette palette(mixed(window, text, 0.03), window);
    for (const auto role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, mixed(window, text, 0.4));
    }
    palette.setColor(QPalette::Base, base);
    palette.setColor(QPalette::AlternateBase, window);
    palette.setColor(QPalette::ToolTipBase, base);
    palette.setColor(QPalette::PlaceholderText, mixed(base, text, 0.55));
    palette.setColor(QPalette::Highlight, highlight);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    return palette;
}

class TintedIcon : public QIconEngine {
public:
    TintedIcon(QString name, Tone tone) : name_(std::move(name)), tone_(tone) {}

    QIconEngine* clone() const override { return new TintedIcon(name_, tone_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override
    {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatio(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State) override
    {
        const QColor colour = mode == QIcon::Disabled ? tint(Tone::Plain, 0.3) : foreground(tone_);
        const QString key = name_ + colour.name() + QString::number(size.width());
        QPixmap drawn;
        if (QPixmapCache::find(key, &drawn))
            return drawn;
        drawn = QPixmap(size);
        drawn.fill(Qt::transparent);
        if (QFile file(":/icons/" + name_ + ".svg"); file.open(QIODevice::ReadOnly) && !size.isEmpty()) {
            QPainter painter(&drawn);
            QSvgRenderer(file.readAll().replace("currentColor", colour.name().toLatin1())).render(&painter);
        }
        QPixmapCache::insert(key, drawn);
        return drawn;
    }

private:
    QString name_;
    Tone tone_;
};

} // namespace

void applyTheme(Theme theme)
{
    if (theme == Theme::Light)
        QApplication::setPalette(paletteOf(0xf4f5f7, 0xffffff, 0x1f2328, 0x2468c8));
    else if (theme == Theme::Dark)
        QApplication::setPalette(paletteOf(0x272a30, 0x1d1f24, 0xe1e4e8, 0x3574d0));
    else
        QApplication::setPalette(QPalette());
    followPalette();
}

void followPalette()
{
    QFile file(":/widgets/style.qss");
    if (!file.open(QIODevice::ReadOnly))
        return;
    QString sheet = QString::fromUtf8(file.readAll());
    const std::initializer_list<std::pair<QString, QColor>> colours = {
        {"@window", QApplication::palette().color(QPalette::Window)},
        {"@ground", background()},
        {"@rule", ruleColor()},
        {"@text", foreground(Tone::Plain)},
        {"@muted", foreground(Tone::Muted)},
        {"@accent", foreground(Tone::Accent)},
        {"@bad", foreground(Tone::Bad)},
        {"@faint", tint(Tone::Plain, 0.35)},
        {"@hover", tint(Tone::Plain, 0.13)},
        {"@chosen", tint(Tone::Accent, 0.18)}};
    for (const auto& [name, colour] : colours)
        sheet.replace(name, colour.name());
    if (qApp->styleSheet() != sheet)
        qApp->setStyleSheet(sheet);
}

QColor foreground(Tone tone)
{
    const QColor text = QApplication::palette().color(QPalette::Active, QPalette::Text);
    const bool dark = background().lightness() < 128;
    switch (tone) {
    case Tone::Muted:
        return mixed(background(), text, 0.64);
    case Tone::Accent:
        return dark ? 0x6cabff : 0x1a62c4;
    case Tone::Good:
        return dark ? 0x5cc97b : 0x187a38;
    case Tone::Warning:
        return dark ? 0xe5b04a : 0x946200;
    case Tone::Bad:
        return dark ? 0xff8078 : 0xc62832;
    case Tone::Reference:
        return dark ? 0xc9a2ff : 0x7a43cf;
    case Tone::Plain:
        break;
    }
    return text;
}

QColor tint(Tone tone, double strength)
{
    return mixed(background(), foreground(tone), strength);
}

QColor background()
{
    return QApplication::palette().color(QPalette::Active, QPalette::Base);
}

QColor ruleColor()
{
    return tint(Tone::Plain, 0.17);
}

QFont codeFont()
{
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    font.setPointSizeF(QApplication::font().pointSizeF());
    return font;
}

QIcon icon(const QString& name, Tone tone)
{
    return QIcon(new TintedIcon(name, tone));
}

QIcon applicationIcon()
{
    return icon("whittle");
}

} // namespace whittle::widgets
