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

/// These labels show their text as it is, never as markup.
QLabel* makeLabel(const QString& text = {});
QLabel* makeMutedLabel(const QString& text = {});
QLabel* makeHeading(const QString& text = {}, double scale = 1);
/// Makes the label wrap, be selectable, and never widen the window.
QLabel* asParagraph(QLabel* label);
/// Returns `text` as HTML in the tone's colour, for a label that is set to rich text.
QString inked(const QString& text, Tone tone);

/// Makes an action whose tooltip names its first shortcut.
QAction* makeAction(QObject* owner, const QString& text, const QIcon& picture, const QList<QKeySequence>& keys = {});
QToolButton* makeButton(QAction* action, Qt::ToolButtonStyle style = Qt::ToolButtonIconOnly);
QTabBar* makePills(const QString& name);
QSplitter* makeSplitter(Qt::Orientation orientation, const QString& name, const QList<QWidget*>& parts);
QScrollArea* makeScrolling(QWidget* content, const QString& name);

/// Lays out the parts from left to right. A null part becomes a stretch.
/// `surface` names a background in style.qss: "page", "bar", "footer" or "tabs".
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

/// Returns the icon for a tone, so that no meaning rests on colour alone.
QIcon iconOf(Tone tone);

/// A one-line label that can shrink, and ends in an ellipsis when its text does not fit.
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
