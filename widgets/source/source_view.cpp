#include "widgets/source/source_view.hpp"

#include "widgets/common/parts.hpp"

#include <QResizeEvent>
#include <Qsci/qscilexercpp.h>
#include <Qsci/qsciscintilla.h>

namespace whittle::widgets {

namespace {

enum Margin : std::uint8_t { NumberMargin, RanMargin, MarkMargin };
enum Marker : std::uint8_t { RanMarker, RanLineMarker, MissedMarker, MissedLineMarker, ArrowMarker, LineMarker };

/// QScintilla's own list of keywords is that of C++98.
class ModernCppLexer : public QsciLexerCPP {
public:
    using QsciLexerCPP::QsciLexerCPP;

    const char* keywords(int set) const override
    {
        static const std::string words =
            std::string(QsciLexerCPP::keywords(1)) +
            " alignas alignof char8_t char16_t char32_t co_await co_return co_yield concept consteval constexpr"
            " constinit decltype final noexcept nullptr override requires static_assert thread_local";
        return set == 1 ? words.c_str() : nullptr;
    }
};

} // namespace

SourceView::SourceView() : editor_(new QsciScintilla), lexer_(new ModernCppLexer(this))
{
    editor_->setAccessibleName(tr("Source code"));
    editor_->setFrameShape(QFrame::NoFrame);
    editor_->setUtf8(true);
    editor_->setReadOnly(true);
    editor_->setTabWidth(4);
    editor_->setExtraAscent(1);
    editor_->setExtraDescent(1);
    editor_->setMarginLineNumbers(NumberMargin, true);
    editor_->setMarginWidth(MarkMargin, fontMetrics().height());
    editor_->markerDefine(QsciScintilla::RightArrow, ArrowMarker);
    editor_->markerDefine(QsciScintilla::Background, LineMarker);
    editor_->markerDefine(QsciScintilla::Circle, RanMarker);
    editor_->markerDefine(QsciScintilla::Minus, MissedMarker);
    editor_->markerDefine(QsciScintilla::Background, RanLineMarker);
    editor_->markerDefine(QsciScintilla::Background, MissedLineMarker);
    editor_->setMarginType(MarkMargin, QsciScintilla::SymbolMargin);
    editor_->setMarginMarkerMask(RanMargin, 1 << RanMarker | 1 << MissedMarker);
    editor_->setMarginMarkerMask(MarkMargin, 1 << ArrowMarker);
    editor_->setMarginWidth(RanMargin, 0);
    connect(editor_, &QsciScintilla::cursorPositionChanged, this, &SourceView::cursorMoved);
    editor_->setScrollWidthTracking(true);
    editor_->SendScintilla(QsciScintilla::SCI_SETUNDOCOLLECTION, 0);
    // Highlighting up to the end of a long file is done in slices, between events.
    editor_->SendScintilla(QsciScintilla::SCI_SETIDLESTYLING, QsciScintilla::SC_IDLESTYLING_TOVISIBLE);
    editor_->setLexer(lexer_);
    // The lexer does not know the build's macros, so it would grey out code that was compiled.
    editor_->SendScintilla(QsciScintilla::SCI_SETPROPERTY, "lexer.cpp.track.preprocessor", "0");
    applyColours();
    fillColumn(this, {editor_}, editor_);
    setFocusProxy(editor_);
}

void SourceView::applyColours()
{
    using Lexer = QsciLexerCPP;
    const auto colour = [this](Tone tone, std::initializer_list<int> styles) {
        for (const int style : styles)
            lexer_->setColor(foreground(tone), style);
    };
    lexer_->setFont(codeFont());
    lexer_->setPaper(background());
    lexer_->setColor(foreground(Tone::Plain));
    // This style fills the space beyond the text.
    editor_->SendScintilla(QsciScintilla::SCI_STYLESETBACK, QsciScintilla::STYLE_DEFAULT, background());
    // A spec is not C++.
    if (!path_.endsWith(".yaml") && !path_.endsWith(".yml")) {
        colour(Tone::Muted, {Lexer::Comment, Lexer::CommentLine, Lexer::CommentDoc, Lexer::CommentLineDoc,
                             Lexer::CommentDocKeyword, Lexer::CommentDocKeywordError, Lexer::PreProcessorComment});
        colour(Tone::Accent, {Lexer::Keyword});
        colour(Tone::Good, {Lexer::DoubleQuotedString, Lexer::SingleQuotedString, Lexer::RawString});
        colour(Tone::Warning, {Lexer::Number});
        colour(Tone::Reference, {Lexer::PreProcessor});
    }
    editor_->setMarginsFont(codeFont());
    editor_->setMarginsBackgroundColor(background());
    editor_->setMarginsForegroundColor(foreground(Tone::Muted));
    editor_->setCaretForegroundColor(foreground(Tone::Plain));
    editor_->setSelectionBackgroundColor(tint(Tone::Warning, 0.35));
    editor_->resetSelectionForegroundColor();
    editor_->setMarkerForegroundColor(foreground(Tone::Accent), ArrowMarker);
    editor_->setMarkerBackgroundColor(foreground(Tone::Accent), ArrowMarker);
    editor_->setMarkerBackgroundColor(tint(Tone::Accent, 0.15), LineMarker);
    for (const auto& [marker, line, tone] :
         {std::tuple(RanMarker, RanLineMarker, Tone::Good), std::tuple(MissedMarker, MissedLineMarker, Tone::Bad)}) {
        editor_->setMarkerForegroundColor(foreground(tone), marker);
        editor_->setMarkerBackgroundColor(foreground(tone), marker);
        editor_->setMarkerBackgroundColor(tint(tone, 0.08), line);
    }
}

void SourceView::setFile(const SourceFile& file)
{
    const bool sameFile = std::exchange(path_, file.path) == file.path;
    const int top = sameFile ? editor_->firstVisibleLine() : 0;
    editor_->setReadOnly(false);
    editor_->SendScintilla(QsciScintilla::SCI_SETTEXT, file.text.constData());
    editor_->setReadOnly(true);
    editor_->setScrollWidth(1);
    editor_->setMarginWidth(NumberMargin, QString::number(lineCount()) + "00");
    editor_->setFirstVisibleLine(top);
    applyColours();
}

void SourceView::markLine(std::uint32_t line)
{
    for (const Marker marker : {ArrowMarker, LineMarker})
        editor_->markerDeleteAll(marker);
    if (line == 0 || std::cmp_greater(line, lineCount()))
        return;
    for (const Marker marker : {ArrowMarker, LineMarker})
        editor_->markerAdd(static_cast<int>(line) - 1, marker);
    goToLine(static_cast<int>(line));
}

void SourceView::setMarks(const FileMarks& marks)
{
    const auto mark = [this](const std::vector<std::uint32_t>& lines, Marker marker) {
        editor_->markerDeleteAll(marker);
        for (const std::uint32_t line : lines)
            if (line > 0 && std::cmp_less_equal(line, lineCount()))
                editor_->markerAdd(static_cast<int>(line) - 1, marker);
    };
    mark(marks.ran, RanMarker);
    mark(marks.ran, RanLineMarker);
    mark(marks.missed, MissedMarker);
    mark(marks.missed, MissedLineMarker);
    editor_->setMarginWidth(RanMargin, marks.ran.empty() && marks.missed.empty() ? 0 : fontMetrics().height() * 3 / 4);
}

void SourceView::goToLine(int line)
{
    editor_->setCursorPosition(std::clamp(line, 1, lineCount()) - 1, 0);
    editor_->SendScintilla(QsciScintilla::SCI_VERTICALCENTRECARET);
}

bool SourceView::findText(const QString& text, Search search)
{
    const auto from =
        search == Search::Next ? QsciScintilla::SCI_GETSELECTIONEND : QsciScintilla::SCI_GETSELECTIONSTART;
    int line = 0;
    int index = 0;
    editor_->lineIndexFromPosition(static_cast<int>(editor_->SendScintilla(from)), &line, &index);
    constexpr bool regularExpression = false;
    constexpr bool matchCase = false;
    constexpr bool wholeWord = false;
    constexpr bool wrap = true;
    return editor_->findFirst(text, regularExpression, matchCase, wholeWord, wrap, search != Search::Previous, line,
                              index);
}

int SourceView::lineCount() const
{
    return editor_->lines();
}

int SourceView::cursorLine() const
{
    int line = 0;
    int index = 0;
    editor_->getCursorPosition(&line, &index);
    return line + 1;
}

void SourceView::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::StyleChange)
        applyColours();
}

void SourceView::resizeEvent(QResizeEvent* event)
{
    // A line that was chosen while the view was hidden was centred for another height.
    if (!event->oldSize().isValid())
        editor_->SendScintilla(QsciScintilla::SCI_VERTICALCENTRECARET);
}

} // namespace whittle::widgets
