#pragma once

#include "campaign/campaign.hpp"
#include "widgets/common/rows.hpp"

#include <QStringList>

/// What each chart shows, apart from how it is drawn.
namespace whittle::widgets {

/// The runs behind one bar or cell.
struct CaseFilter {
    QString title = QObject::tr("All runs");
    std::function<bool(const engine::RunSummary&)> accepts = [](const engine::RunSummary&) { return true; };
};

struct Series {
    /// Bars stack. An unseen series is only in tooltips and in CSV.
    enum class Look : std::uint8_t { Bar, HatchedBar, Diamond, Circle, Unseen };
    QString name;
    Look look = Look::Bar;
    /// One for each category.
    std::vector<double> values{};
};

struct ChartData {
    /// A heat map has a row for each category, and a column for each series.
    enum class Form : std::uint8_t { Rows, Columns, Heat };
    Form form = Form::Rows;
    QString title{};
    QString categoryTitle{};
    QString valueTitle{};
    QString seriesTitle{};
    QStringList categories{};
    std::vector<Series> series{};
    /// Written at the end of each category's bar.
    std::vector<Span> notes{};
    std::function<CaseFilter(int category, int series)> casesAt{};
    /// Why there are no categories.
    QString whenEmpty{};
};

/// `previous` is an earlier report of the same test, or null.
ChartData commandsChart(const engine::TestReport& report, const engine::TestReport* previous);
ChartData transitionsChart(const engine::TestReport& report);
ChartData statesChart(const engine::TestReport& report);
ChartData lengthsChart(const engine::TestReport& report);
ChartData argumentChart(const engine::TestReport& report, std::size_t command, std::size_t argument);
ChartData labelsChart(const engine::TestReport& report);
ChartData timesChart(const engine::TestReport& report);

/// Names that a spreadsheet would run as formulas begin with an apostrophe.
QString csvOf(const ChartData& chart);

} // namespace whittle::widgets
