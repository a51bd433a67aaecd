#include "widgets/coverage/bar_chart.hpp"

#include "widgets/common/text.hpp"
#include "widgets/coverage/bar_plot.hpp"

#include <QScrollBar>

namespace whittle::widgets {

BarChart::BarChart() = default;
BarChart::~BarChart() = default;

int BarChart::rowHeight() const
{
    return fontMetrics().height() + 10;
}

void BarChart::arrange()
{
    constexpr int tallestRow = 64;
    const int total = countOf(chart().categories);
    QSize size = viewport()->size();
    int count = total;
    if (chart().form == ChartData::Form::Rows) {
        count = std::min(total, std::max(1, (size.height() - BarPlot::frameHeight) / rowHeight()));
        size.setHeight(std::min(size.height(), BarPlot::frameHeight + std::max(count, 3) * tallestRow));
    }
    verticalScrollBar()->setRange(0, total - count);
    verticalScrollBar()->setPageStep(count);
    const int first = verticalScrollBar()->value();
    if (total == 0) {
        plot_.reset();
        return;
    }
    if (!plot_ || !plot_->fits(chart(), size, first, count))
        plot_ = std::make_unique<BarPlot>(chart(), size, first, count);
    plot_->setValues(chart());
}

void BarChart::scrollContentsBy(int, int)
{
    arrange();
    viewport()->update();
}

QRectF BarChart::areaOf(Spot spot) const
{
    return plot_ ? plot_->bandOf(spot.category) : QRectF();
}

std::optional<ChartView::Spot> BarChart::spotAt(const QPointF& point) const
{
    return plot_ ? plot_->spotAt(chart(), point) : std::nullopt;
}

QString BarChart::describe(Spot spot) const
{
    QString text = chart().categories[spot.category];
    const bool shares = chart().unit == ChartData::Unit::Percent;
    for (const Series& series : chart().series) {
        const double value = series.values[spot.category];
        text += '\n' + series.name + ": " +
                (series.look == Series::Look::Unseen ? countText(static_cast<std::uint64_t>(value))
                                                     : roundedText(value) + (shares ? "%" : ""));
    }
    return text;
}

void BarChart::reveal(Spot spot)
{
    QScrollBar& bar = *verticalScrollBar();
    bar.setValue(std::clamp(bar.value(), spot.category - bar.pageStep() + 1, spot.category));
}

void BarChart::paintVisible(QPainter& painter)
{
    plot_->paint(painter, chart());
}

QSize BarChart::wholeSize() const
{
    const int rows = chart().form == ChartData::Form::Rows ? countOf(chart().categories) : 0;
    return {900, std::max(400, BarPlot::frameHeight + rows * rowHeight())};
}

void BarChart::paintWhole(QPainter& painter)
{
    BarPlot whole(chart(), wholeSize(), 0, countOf(chart().categories));
    whole.setValues(chart());
    whole.paint(painter, chart());
}

} // namespace whittle::widgets
