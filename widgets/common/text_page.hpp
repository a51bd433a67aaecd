#pragma once

#include "widgets/common/theme.hpp"

#include <QPlainTextEdit>

namespace whittle::widgets {

/// A read-only text area in the code font, whose text can be selected and copied.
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

/// Cuts `text` to a length that can be laid out without a noticeable pause.
inline QString previewOf(const QString& text)
{
    constexpr int longest = 200'000;
    return text.size() <= longest ? text : text.left(longest) + QObject::tr("\n[The rest is not shown here.]");
}

} // namespace whittle::widgets
