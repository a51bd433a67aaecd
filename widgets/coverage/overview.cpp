#include "widgets/coverage/overview.hpp"

#include "widgets/common/parts.hpp"
#include "widgets/coverage/bar_chart.hpp"
#include "widgets/coverage/heat_map.hpp"

#include <QGridLayout>

namespace whittle::widgets {

Overview::Overview()
{
    setSurface(this, "page");
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setSpacing(0);
    for (const Corner corner : {TopLeft, TopRight, BottomLeft, BottomRight}) {
        ChartView* view = corner == BottomLeft ? static_cast<ChartView*>(new HeatMap) : new BarChart;
        views_.at(corner) = view;
        titles_.at(corner) = new ElidedLabel(Tone::Plain, QFont::Bold);
        QWidget* title = makeRow(corner < BottomLeft ? "page" : "footer", {titles_.at(corner), nullptr});
        grid->addWidget(fillColumn(new QWidget, {title, view}, view), corner / 2, corner % 2);
        grid->setRowStretch(corner / 2, 1);
        grid->setColumnStretch(corner % 2, 1);
        connect(view, &ChartView::casesRequested, this, [=, this](const CaseFilter& filter) {
            if (corner == TopRight && showsFiles_)
                emit codeRequested();
            else
                emit casesRequested(filter);
        });
    }
}

void Overview::showChart(Corner corner, ChartData chart)
{
    titles_.at(corner)->setText(chart.title);
    views_.at(corner)->setChart(std::move(chart));
}

void Overview::setReports(const engine::TestReport& report, const engine::TestReport* previous)
{
    showsFiles_ = !report.test.instrumented.empty() || report.statistics.labels.empty();
    showChart(TopLeft, commandsChart(report, previous));
    showChart(TopRight, showsFiles_ ? filesChart(report) : labelsChart(report));
    showChart(BottomLeft, transitionsChart(report));
    ChartData progress = progressChart(report);
    showChart(BottomRight, progress.categories.isEmpty() ? lengthsChart(report) : std::move(progress));
}

} // namespace whittle::widgets
