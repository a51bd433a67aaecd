#pragma once

#include "core/failure.hpp"
#include "widgets/common/parts.hpp"

namespace whittle::widgets {

class ShrinkChart;

/// The outcome of a case, in the words that a VerdictCard shows.
struct Verdict {
    Tone tone = Tone::Muted;
    QString sentence{};
    QString expected{};
    QString actual{};
    /// Short notes: how the failure was found and shrunk, and whether it recurs.
    QStringList facts{};
    engine::Place place{};
};

Verdict verdictOf(const engine::Trace& trace);
/// `shown` is the failure's shrunk trace or its original.
Verdict verdictOf(const engine::Failure& failure, const engine::Trace& shown);

/// The head of the failure page: the verdict, and the chart of shrinking.
class VerdictCard : public QWidget {
    Q_OBJECT
public:
    VerdictCard();
    void present(const Verdict& verdict, const engine::Shrinking& shrinking = {});
    const Verdict& verdict() const { return verdict_; }

signals:
    void placeChosen(const whittle::engine::Place& place);

protected:
    void paintEvent(QPaintEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void showWords();

    Verdict verdict_;
    Glyph* glyph_ = new Glyph(26);
    QLabel* sentence_ = asParagraph(makeHeading({}, 1.2));
    QLabel* sides_ = asParagraph(makeLabel());
    QLabel* facts_ = asParagraph(makeMutedLabel());
    ShrinkChart* chart_;
};

} // namespace whittle::widgets
