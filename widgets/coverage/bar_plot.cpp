#include "widgets/coverage/bar_plot.hpp"

#include "widgets/common/text.hpp"

#include <QApplication>
#include <QBarCategoryAxis>
#include <QBarSet>
#include <QChart>
#include <QGraphicsLayout>
#include <QHorizontalStackedBarSeries>
#include <QLegendMarker>
#include <QPainter>
#include <QScatterSeries>
#include <QStackedBarSeries>
#include <QValueAxis>
#include <cmath>

namespace whittle::widgets {

using Look = Series::Look;

namespace {

constexpr int widestName = 220;

bool isBar(const Series& series)
{
    return series.look == Look::Bar || series.look == Look::HatchedBar;
}

/// Returns the highest value that a category's stacked bars or markers reach.
double reachOf(const ChartData& data, int category)
{
    double stacked = 0;
    double marked = 0;
    for (const Series& series : data.series) {
        if (isBar(series))
            stacked += series.values[category];
        else if (series.look != Look::Unseen)
            marked = std::max(marked, series.values[category]);
    }
    return std::max(stacked, marked);
}

/// Returns a round interval between ticks for an axis from 0 to `range`.
double tickIntervalFor(double range)
{
    const double power = std::pow(10, std::floor(std::log10(range / 2)));
    const double multiples = range / power;
    if (multiples > 14)
        return power * 5;
    if (multiples > 7)
        return power * 2;
    return multiples > 3 ? power : power * 0.5;
}

void styleAxis(QAbstractAxis* axis, const QString& title)
{
    // Qt Charts reads every text as HTML.
    axis->setTitleText(title.toHtmlEscaped());
    axis->setTitleFont(QApplication::font());
    axis->setLabelsFont(QApplication::font());
    axis->setTitleBrush(foreground(Tone::Muted));
    axis->setLabelsBrush(foreground(Tone::Plain));
    axis->setLinePenColor(ruleColor());
    axis->setGridLineColor(tint(Tone::Plain, 0.09));
    axis->setTruncateLabels(false);
}

} // namespace

BarPlot::BarPlot(const ChartData& data, QSize size, int first, int count)
    : rows_(data.form == ChartData::Form::Rows), size_(size), first_(first), count_(count), frame_(frameOf(data)),
      chart_(new QChart), values_(new QValueAxis)
{
    scene_.addItem(chart_);
    chart_->setBackgroundVisible(false);
    chart_->layout()->setContentsMargins(0, 0, 0, 0);
    chart_->setMargins({8, 0, 24, 6});
    auto* categories = new QBarCategoryAxis;
    categories->append(namesOf(data));
    styleAxis(categories, data.categoryTitle);
    styleAxis(values_, data.valueTitle);
    categories->setGridLineVisible(false);
    values_->setLabelFormat("%g");
    values_->setTickType(QValueAxis::TicksDynamic);
    values_->setLabelsBrush(foreground(Tone::Muted));
    chart_->addAxis(categories, rows_ ? Qt::AlignLeft : Qt::AlignBottom);
    chart_->addAxis(values_, rows_ ? Qt::AlignBottom : Qt::AlignLeft);
    addSeries(data);
    for (QAbstractSeries* series : chart_->series()) {
        series->attachAxis(categories);
        series->attachAxis(values_);
    }
    chart_->legend()->setVisible(sets_.size() + markers_.size() > 1);
    chart_->legend()->setLabelColor(foreground(Tone::Plain));
    chart_->legend()->setFont(QApplication::font());
    for (const auto& [index, marker] : markers_) // on a bar's marker, this shape loses the colours
        chart_->legend()->markers(marker).first()->setShape(QLegend::MarkerShapeFromSeries);
    chart_->resize(size);
}

bool BarPlot::fits(const ChartData& data, QSize size, int first, int count) const
{
    return size == size_ && first == first_ && count == count_ && frameOf(data) == frame_;
}

void BarPlot::setValues(const ChartData& data)
{
    for (const auto& [index, set] : sets_) {
        QList<qreal> values(count_);
        for (int category = first_; category < first_ + count_; ++category)
            values[slotOf(category)] = data.series[index].values[category];
        // Each call lays out every bar, so this is cheaper than replacing the values one by one.
        set->remove(0, set->count());
        set->append(values);
    }
    for (const auto& [index, marker] : markers_) {
        QList<QPointF> points;
        for (int category = first_; category < first_ + count_; ++category)
            if (const double value = data.series[index].values[category]; value > 0)
                points << pointOf(category, value);
        marker->replace(points);
    }
    double reach = 0;
    for (int category = 0; category < data.categories.size(); ++category)
        reach = std::max(reach, reachOf(data, category));
    const double room = (reach > 0 ? reach : 1) * (rows_ ? 1.22 : 1.12); // for the notes
    const double tick = tickIntervalFor(room);
    // This order of calls ensures that the axis never has a huge number of ticks.
    values_->setTickInterval(std::max(tick, values_->max()));
    values_->setRange(0, room);
    values_->setTickInterval(tick);
    chart_->layout()->activate();
}

void BarPlot::paint(QPainter& painter, const ChartData& data)
{
    const QRectF whole({}, size_);
    painter.setRenderHint(QPainter::Antialiasing);
    scene_.render(&painter, whole, whole);
    for (int category = first_; category < first_ + count_; ++category) {
        const Span& note = data.notes[category];
        QFont font = QApplication::font();
        font.setBold(note.style == Span::Style::Bold);
        painter.setFont(font);
        painter.setPen(foreground(note.tone));
        const QPointF end = chart_->mapToPosition(pointOf(category, reachOf(data, category)));
        if (rows_)
            painter.drawText(QRectF(end + QPointF(10, -15), QSizeF(200, 30)), Qt::AlignVCenter, note.text);
        else
            painter.drawText(QRectF(end - QPointF(100, 24), QSizeF(200, 24)), Qt::AlignCenter, note.text);
    }
}

QRectF BarPlot::bandOf(int category) const
{
    const QRectF area = chart_->plotArea();
    if (category < first_ || category >= first_ + count_)
        return {};
    const double share = static_cast<double>(category - first_) / count_;
    return rows_ ? QRectF(area.left(), area.top() + share * area.height(), area.width(), area.height() / count_)
                 : QRectF(area.left() + share * area.width(), area.top(), area.width() / count_, area.height());
}

std::optional<ChartView::Spot> BarPlot::spotAt(const ChartData& data, const QPointF& point) const
{
    for (int category = first_; category < first_ + count_; ++category) {
        if (!bandOf(category).adjusted(rows_ ? -widestName : 0, 0, 0, 0).contains(point))
            continue;
        double value = rows_ ? chart_->mapToValue(point).x() : chart_->mapToValue(point).y();
        for (const auto& [index, set] : sets_) {
            value -= data.series[index].values[category];
            if (value < 0)
                return ChartView::Spot{category, index};
        }
        return ChartView::Spot{category, 0};
    }
    return std::nullopt;
}

QStringList BarPlot::frameOf(const ChartData& data)
{
    QStringList frame = data.categories;
    for (const Series& series : data.series)
        frame << series.name;
    return frame << data.categoryTitle << data.valueTitle << background().name();
}

QPointF BarPlot::pointOf(int category, double value) const
{
    return rows_ ? QPointF(value, slotOf(category)) : QPointF(slotOf(category), value);
}

QStringList BarPlot::namesOf(const ChartData& data) const
{
    const QFontMetrics metrics(QApplication::font());
    QStringList names(count_);
    for (int category = first_; category < first_ + count_; ++category) {
        // An axis drops duplicate names, so a unique HTML comment is added to each.
        names[slotOf(category)] =
            "<span>" + metrics.elidedText(data.categories[category], Qt::ElideMiddle, widestName).toHtmlEscaped() +
            QString("</span><!--%1-->").arg(category);
    }
    return names;
}

void BarPlot::addSeries(const ChartData& data)
{
    QAbstractBarSeries* bars =
        rows_ ? static_cast<QAbstractBarSeries*>(new QHorizontalStackedBarSeries) : new QStackedBarSeries;
    bars->setBarWidth(rows_ ? std::min(0.68, 28.0 * count_ / std::max(1, size_.height() - frameHeight)) : 0.8);
    chart_->addSeries(bars);
    for (int index = 0; index < countOf(data.series); ++index) {
        const Series& series = data.series[index];
        if (isBar(series)) {
            const bool hatched = series.look == Look::HatchedBar;
            auto* set = new QBarSet(series.name.toHtmlEscaped());
            bars->append(set);
            set->setBrush(hatched ? QBrush(foreground(Tone::Warning), Qt::BDiagPattern) : tint(Tone::Accent, 0.7));
            set->setPen(hatched ? tint(Tone::Warning, 0.7) : tint(Tone::Accent, 0.7));
            sets_.emplace_back(index, set);
        } else if (series.look != Look::Unseen) {
            const bool diamond = series.look == Look::Diamond;
            auto* marker = new QScatterSeries;
            marker->setName(series.name.toHtmlEscaped());
            marker->setMarkerShape(diamond ? QScatterSeries::MarkerShapeRotatedRectangle
                                           : QScatterSeries::MarkerShapeCircle);
            marker->setMarkerSize(diamond ? 12 : 9);
            chart_->addSeries(marker);
            marker->setBrush(diamond ? foreground(Tone::Plain) : background());
            marker->setPen(diamond ? QPen(background(), 1) : QPen(foreground(Tone::Reference), 2));
            markers_.emplace_back(index, marker);
        }
    }
}

} // namespace whittle::widgets
