#pragma once

#include "widgets/common/parts.hpp"

class QLineEdit;

namespace whittle::widgets {

class SourceView;

/// The strip in which the user types a text to find in a SourceView, or a line to go to. Escape hides it.
class SourceSearch : public QWidget {
    Q_OBJECT
public:
    enum class Target : std::uint8_t { Text, Line };

    explicit SourceSearch(SourceView& view);
    void open(Target target);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void followTyping();
    void accept(Qt::KeyboardModifiers modifiers);
    void dismiss();

    SourceView& view_;
    Target target_ = Target::Text;
    QLabel* prompt_ = makeMutedLabel();
    QLineEdit* field_;
    QLabel* note_ = makeMutedLabel();
};

} // namespace whittle::widgets
