#pragma once

#include "widgets/source/source_file.hpp"

#include <QWidget>

class QsciLexerCPP;
class QsciScintilla;

namespace whittle::widgets {

/// Shows source code, read-only, with highlighting and line numbers. Lines are counted from 1.
class SourceView : public QWidget {
    Q_OBJECT
public:
    enum class Search : std::uint8_t { FromHere, Next, Previous };

    SourceView();
    /// Keeps the scroll position if it is the same file as before.
    void setFile(const SourceFile& file);
    /// Points at the line with an arrow, and goes to it. A line that the file does not have only removes the arrow.
    void markLine(std::uint32_t line);
    void setMarks(const FileMarks& marks);
    void goToLine(int line);
    /// Selects a match, whatever its case, wrapping round at the ends. Returns false if there is none.
    bool findText(const QString& text, Search search);

    int lineCount() const;
    int cursorLine() const;

signals:
    void cursorMoved();

protected:
    void changeEvent(QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void applyColours();

    QsciScintilla* editor_;
    QsciLexerCPP* lexer_;
    QString path_;
};

} // namespace whittle::widgets
