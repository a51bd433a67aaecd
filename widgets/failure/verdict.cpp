#include "widgets/failure/verdict.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "export/result_text.hpp"
#include "widgets/common/text.hpp"
#include "widgets/failure/shrink_chart.hpp"
#include "widgets/source/place_links.hpp"

#include <QEvent>
#include <QPainter>

namespace whittle::widgets {

namespace {

Verdict verdictOf(const engine::Violation& violation, const engine::Trace& trace)
{
    Verdict verdict{.tone = Tone::Bad,
                    .sentence = QString::fromStdString(engine::violationText(violation)),
                    .expected = lineOf(violation.expected),
                    .actual = lineOf(violation.actual),
                    .place = violation.place};
    if (const auto& order = trace.linearization; order && order->stuck > 0 && !order->possible.empty()) {
        verdict.expected = lineOf(engine::joined(order->possible, " or "));
        if (order->stuck < trace.frames.size())
            if (const std::optional<engine::Value>& result = trace.frames[order->stuck].result)
                verdict.actual = QString::fromStdString(engine::valueText(*result));
    }
    QString kind = lineOf(engine::nameOf(violation.kind)).replace('-', ' ');
    if (violation.kind != engine::ViolationKind::NotLinearizable)
        kind += violation.step == 0 ? QObject::tr(" at the start") : QObject::tr(" at step %1").arg(violation.step);
    verdict.facts << kind;
    return verdict;
}

} // namespace

Verdict verdictOf(const engine::Trace& trace)
{
    const QString steps = countText(trace.input.steps.size(), "step");
    if (trace.refusal)
        return {.tone = Tone::Warning,
                .sentence = lineOf(trace.refusal->message),
                .facts = {QObject::tr("This case cannot run as written")}};
    if (trace.violation)
        return verdictOf(*trace.violation, trace);
    if (trace.frames.empty())
        return {.tone = Tone::Muted, .sentence = QObject::tr("Not replayed yet"), .facts = {steps}};
    if (trace.undecided())
        return {.tone = Tone::Warning,
                .sentence = QObject::tr("Undecided: the check of the order ran out of budget"),
                .facts = {steps}};
    return {.tone = Tone::Good, .sentence = QObject::tr("Passes: every check holds"), .facts = {steps}};
}

Verdict verdictOf(const engine::Failure& failure, const engine::Trace& shown)
{
    Verdict verdict = verdictOf(shown.violation.value_or(failure.violation), shown);
    if (failure.run > 0)
        verdict.facts << QObject::tr("found on run %1").arg(countText(failure.run));
    const std::size_t before = failure.original.input.steps.size();
    if (const std::size_t after = failure.shrunk.input.steps.size(); before > after)
        verdict.facts << QObject::tr("shrunk from %1 to %2").arg(countText(before), countText(after, "step"));
    if (const std::string recurrence = engine::recurrenceText(failure.recurrence); !recurrence.empty())
        verdict.facts << QString::fromStdString(recurrence);
    return verdict;
}

VerdictCard::VerdictCard() : chart_(new ShrinkChart)
{
    sides_->setTextFormat(Qt::RichText);
    sides_->setFont(codeFont());
    facts_->setObjectName("facts");
    followPlaceLinks(facts_, [this](const engine::Place& place) { emit placeChosen(place); });
    auto* words = new QVBoxLayout;
    words->setSpacing(4);
    words->addStretch();
    for (QLabel* label : {sentence_, sides_, facts_})
        words->addWidget(label);
    words->addStretch();
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(16, 6, 12, 7);
    layout->setSpacing(14);
    layout->addWidget(glyph_);
    layout->addLayout(words, 1);
    layout->addWidget(chart_);
    // The steps below must not jump as edits change the verdict.
    layout->addStrut(chart_->height() + 4);
}

void VerdictCard::present(const Verdict& verdict, const engine::Shrinking& shrinking)
{
    verdict_ = verdict;
    glyph_->setIcon(iconOf(verdict.tone));
    chart_->setShrinking(shrinking);
    showWords();
    update();
}

void VerdictCard::showWords()
{
    constexpr int longest = 200;
    // Short values read best in the sentence, and long ones one above the other.
    const bool stacked = verdict_.expected.size() + verdict_.actual.size() > 50;
    const QString ending = ": expected " + verdict_.expected + ", got " + verdict_.actual;
    const bool sentenceHasValues = verdict_.sentence.endsWith(ending);
    sentence_->setText(shortened(verdict_.sentence.chopped(sentenceHasValues && stacked ? ending.size() : 0), longest));
    sentence_->setToolTip(verdict_.sentence.size() > longest ? toolTipOf(verdict_.sentence) : QString());
    setAccessibleName(verdict_.sentence);
    const QString between = stacked ? "<br>" : inked("   ", Tone::Muted);
    sides_->setText(inked(tr("expected "), Tone::Muted) + inked(shortened(verdict_.expected, longest), Tone::Good) +
                    between + inked(stacked ? tr("actual   ") : tr("actual "), Tone::Muted) +
                    inked(shortened(verdict_.actual, longest), Tone::Bad));
    sides_->setVisible(stacked || (!sentenceHasValues && !(verdict_.expected + verdict_.actual).isEmpty()));
    QStringList facts;
    if (!verdict_.place.file.empty())
        facts << placeLink(verdict_.place);
    for (const QString& fact : verdict_.facts)
        facts << fact.toHtmlEscaped();
    facts_->setText(facts.join("&nbsp; · &nbsp;"));
}

void VerdictCard::paintEvent(QPaintEvent*)
{
    QPainter painter(this);
    painter.fillRect(rect(), tint(verdict_.tone, 0.07));
    painter.fillRect(0, height() - 1, width(), 1, ruleColor());
}

void VerdictCard::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::StyleChange)
        showWords();
}

} // namespace whittle::widgets
