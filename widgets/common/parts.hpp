#pragma once

#include "widgets/common/theme.hpp"

#include <QBoxLayout>
#include <QLabel>

class QScrollArea;
class QSplitter;
class QTabBar;
class QToolButton;

/// The small pieces that pages are made of. Each widget made here is owned by the layout that it is added to.
namespace whittle::widgets {

/// These show their text as it is, never as markup.
QLabel* makeLabel(const QString& text = {});
QLabel* makeMutedLabel(const QString& text = {});
QLabel* makeHeading(const QString& text = {}, double scale = 1);
/// Wraps, can be selected, and never widens the window.
QLabel* asParagraph(QLabel* label);
/// Text as markup in an ink, for a label that is set to rich text.
QString inked(const QString& text, Tone tone);

/// The action's tooltip names its first key.
QAction* makeAction(QObject* owner, const QString& text, const QIcon& picture, const QList<QKeySequence>& keys = {});
QToolButton* makeButton(QAction* action, Qt::ToolButtonStyle style = Qt::ToolButtonIconOnly);
QTabBar* makePills(const QString& name);
QSplitter* makeSplitter(Qt::Orientation orientation, const QString& name, const QList<QWidget*>& parts);
QScrollArea* makeScrolling(QWidget* content, const QString& name);

/// A null part is a stretch. A surface is a ground that style.qss names: "page", "bar", "footer" or "tabs".
QWidget* makeRow(const char* surface, const QList<QWidget*>& parts);
/// Lays out the parts from the top with no gaps; `growing` takes the spare height.
QWidget* fillColumn(QWidget* column, const QList<QWidget*>& parts, QWidget* growing);
void setSurface(QWidget* widget, const char* surface);

/// An icon that follows the theme.
class Glyph : public QWidget {
public:
    explicit Glyph(int size, QIcon picture = {});
    void setIcon(const QIcon& picture);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QIcon icon_;
};

/// The icon that goes with a tone, so that no meaning rests on colour alone.
QIcon iconOf(Tone tone);

/// One line that takes the room it gets, and ends in an ellipsis when that is too little.
class ElidedLabel : public QLabel {
public:
    explicit ElidedLabel(Tone tone = Tone::Plain, QFont::Weight weight = QFont::Normal);
    QSize minimumSizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Tone tone_;
};

} // namespace whittle::widgets
