#pragma once

#include "widgets/common/theme.hpp"

#include <QPlainTextEdit>

namespace whittle::widgets {

/// Text to read and copy, in the font of code.
class TextPage : public QPlainTextEdit {
public:
    explicit TextPage(const QString& name)
    {
        setAccessibleName(name);
        setProperty("flat", true);
        setFont(codeFont());
        setLineWrapMode(NoWrap);
        setReadOnly(true);
        setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
        document()->setDocumentMargin(12);
    }
};

/// As much of a text as can be laid out without a pause.
inline QString previewOf(const QString& text)
{
    constexpr int longest = 200'000;
    return text.size() <= longest ? text : text.left(longest) + QObject::tr("\n[The rest is not shown here.]");
}

} // namespace whittle::widgets
