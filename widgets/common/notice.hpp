#pragma once

#include "widgets/common/parts.hpp"

#include <functional>

namespace whittle::widgets {

/// A message that says what happened, with buttons for what the user can do. A Banner or a Placeholder shows it.
struct Notice {
    struct Offer {
        QString text;
        std::function<void()> act;
    };
    Tone tone = Tone::Accent;
    QString title{};
    QString text{};
    std::vector<Offer> offers{};
};

/// Shows a notice as a strip above a page.
class Banner : public QWidget {
    Q_OBJECT
public:
    enum class Closing : std::uint8_t { ByUser, Never };
    explicit Banner(const QString& name, Closing closing = Closing::ByUser);
    void present(const Notice& notice);
    QString text() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Notice notice_;
    Glyph* glyph_ = new Glyph(16);
    QLabel* text_ = asParagraph(makeLabel());
    QHBoxLayout* offers_ = new QHBoxLayout;
};

/// Shows a notice in the middle of a page that has nothing else to show.
class Placeholder : public QWidget {
    Q_OBJECT
public:
    Placeholder();
    void present(const Notice& notice, const QIcon& picture);
    QString text() const;

private:
    Notice notice_;
    Glyph* glyph_ = new Glyph(44);
    QLabel* title_ = asParagraph(makeHeading({}, 1.4));
    QLabel* text_ = asParagraph(makeMutedLabel());
    QHBoxLayout* offers_ = new QHBoxLayout;
};

} // namespace whittle::widgets
