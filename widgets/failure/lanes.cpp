#include "widgets/failure/lanes.hpp"

#include "widgets/common/text.hpp"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace whittle::widgets {

namespace {

constexpr int nameWidth = 84;
constexpr int rightMargin = 16;
constexpr int topMargin = 8;
constexpr int narrowestColumn = 46;
constexpr double badgeRadius = 8.5;

QPointF badgeOf(const QRectF& bar)
{
    return {bar.left() + badgeRadius + 4, bar.center().y()};
}

} // namespace

Lanes::Lanes(const StepModel* steps) : steps_(steps)
{
    setAccessibleName(tr("Threads"));
    connect(steps, &QAbstractItemModel::modelReset, this, &Lanes::arrange);
}

int Lanes::laneHeight() const
{
    return fontMetrics().height() + 20;
}

void Lanes::arrange()
{
    const engine::Trace& trace = steps_->trace();
    calls_.clear();
    lanes_ = static_cast<int>(engine::branchCount(trace.input));
    std::vector<std::uint32_t> ticks;
    for (const engine::Frame& frame : trace.frames)
        for (const std::uint32_t tick : {frame.began, frame.ended})
            if (tick > 0)
                ticks.push_back(tick);
    std::ranges::sort(ticks);
    const auto columnOf = [&](std::uint32_t tick) {
        return static_cast<int>((tick == 0 ? ticks.end() : std::ranges::lower_bound(ticks, tick)) - ticks.begin());
    };
    const std::vector<std::uint32_t> order = trace.linearization ? trace.linearization->order : decltype(order)();

    std::vector<int> laneEnds(lanes_, -1);
    columns_ = 1;
    for (int row = 1; lanes_ > 0 && row < steps_->rowCount(); ++row) {
        const StepModel::Row& step = steps_->rowAt(row);
        if (step.step->thread == 0 || step.disabled())
            continue;
        Call call{row, step.step->thread - 1, 0, 0, 0, false, steps_->index(row).data().toString()};
        if (const engine::Frame* frame = steps_->frameAt(row); frame && frame->began > 0) {
            call.began = columnOf(frame->began);
            call.ended = std::max(columnOf(frame->ended), call.began + 1);
            if (frame->ended == 0)
                call.text += tr(" (never returned)");
        } else {
            call.began = std::max(laneEnds[call.lane] + 1, countOf(ticks));
            call.ended = call.began + 1;
            call.text += trace.frames.empty() ? "" : tr(" (never began)");
        }
        call.number = step.number;
        call.accepted = std::ranges::find(order, step.number) != order.end();
        laneEnds[call.lane] = call.ended;
        columns_ = std::max(columns_, call.ended + 1);
        calls_.push_back(call);
    }
    setMinimumSize(nameWidth + columns_ * narrowestColumn + rightMargin,
                   topMargin + lanes_ * laneHeight() + fontMetrics().height() + 8);
    update();
}

void Lanes::setCurrentRow(int row)
{
    current_ = row;
    update();
}

QRectF Lanes::barOf(const Call& call) const
{
    const double column = static_cast<double>(width() - nameWidth - rightMargin) / columns_;
    return {nameWidth + call.began * column + 2, topMargin + call.lane * laneHeight() + 4.5,
            (call.ended - call.began + 1) * column - 4, laneHeight() - 9.0};
}

QRectF Lanes::barOf(int row) const
{
    const auto call = std::ranges::find(calls_, row, &Call::row);
    return call == calls_.end() ? QRectF() : barOf(*call);
}

const Lanes::Call* Lanes::callAt(const QPoint& point) const
{
    const auto call = std::ranges::find_if(calls_, [&](const Call& each) { return barOf(each).contains(point); });
    return call == calls_.end() ? nullptr : &*call;
}

void Lanes::paintCall(QPainter& painter, const Call& call) const
{
    const QRectF bar = barOf(call);
    const bool fails = call.row == steps_->violationRow();
    const Tone tone = fails ? Tone::Bad : call.accepted ? Tone::Accent : Tone::Muted;
    const bool current = call.row == current_;
    painter.setPen(QPen(current ? foreground(tone) : tint(tone, 0.55), current ? 2 : 1,
                        tone == Tone::Muted ? Qt::DashLine : Qt::SolidLine));
    painter.setBrush(tint(tone, current ? 0.22 : 0.1));
    painter.drawRoundedRect(bar, 5, 5);

    QRectF text = bar.adjusted(8, 0, -4, 0);
    const QPointF corner(badgeRadius, badgeRadius);
    const QRectF badge(badgeOf(bar) - corner, badgeOf(bar) + corner);
    painter.setPen(Qt::NoPen);
    painter.setBrush(foreground(tone));
    painter.drawEllipse(badge);
    painter.setPen(background());
    painter.setFont(font());
    painter.drawText(badge, Qt::AlignCenter, QString::number(call.number));
    text.setLeft(badge.right() + 5);

    painter.setFont(codeFont());
    painter.setPen(foreground(Tone::Plain));
    painter.drawText(text, Qt::AlignVCenter,
                     painter.fontMetrics().elidedText((fails ? "✗ " : "") + call.text, Qt::ElideMiddle,
                                                      static_cast<int>(text.width())));
}

void Lanes::paintEvent(QPaintEvent*)
{
    QPainter painter(this);
    painter.fillRect(rect(), background());
    painter.setPen(foreground(Tone::Muted));
    for (int lane = 0; lane < lanes_; ++lane) {
        const QRect strip(12, topMargin + lane * laneHeight(), width() - 12 - rightMargin, laneHeight());
        painter.drawText(strip, Qt::AlignVCenter, tr("Thread %1").arg(lane + 1));
        painter.fillRect(nameWidth, strip.center().y(), strip.right() - nameWidth, 1, ruleColor());
    }
    const QRect legend(nameWidth, topMargin + lanes_ * laneHeight(), width() - nameWidth - rightMargin,
                       fontMetrics().height() + 2);
    painter.drawText(legend, Qt::AlignRight, tr("Time →"));
    if (steps_->trace().linearization)
        painter.drawText(
            legend, Qt::AlignLeft,
            tr("Numbers are those of the steps. The list has them in the longest order that the model accepts"));

    painter.setRenderHint(QPainter::Antialiasing);
    for (const Call& call : calls_)
        paintCall(painter, call);
}

void Lanes::mousePressEvent(QMouseEvent* event)
{
    if (const Call* call = callAt(event->pos()))
        emit rowChosen(call->row);
}

bool Lanes::event(QEvent* event)
{
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    const Call* call = callAt(help->pos());
    QToolTip::showText(help->globalPos(), call ? toolTipOf(call->text) : QString(), this);
    return true;
}

} // namespace whittle::widgets
