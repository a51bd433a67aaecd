#pragma once

#include "campaign/campaign.hpp"
#include "widgets/common/rows.hpp"

#include <QStringList>

/// What each chart shows, as plain data that BarChart, HeatMap or GraphView draws.
/// To add a chart, write a function here that returns its ChartData, and give it a tab in coverage_page.cpp.
namespace whittle::widgets {

/// Selects the runs that one bar or cell counts.
struct CaseFilter {
    QString title = QObject::tr("All runs");
    std::function<bool(const engine::RunSummary&)> accepts = [](const engine::RunSummary&) { return true; };
};

struct Series {
    /// Bars are stacked. An Unseen series appears only in tooltips and in CSV.
    enum class Look : std::uint8_t { Bar, HatchedBar, Diamond, Circle, Unseen };
    QString name;
    Look look = Look::Bar;
    /// There is one value for each category.
    std::vector<double> values{};
};

struct ChartData {
    /// A heat map has a row for each category, and a column for each series. A graph has an edge for each category.
    enum class Form : std::uint8_t { Rows, Columns, Heat, Graph };
    /// Tooltips add a percent sign to the values of a Percent chart.
    enum class Unit : std::uint8_t { Other, Percent };
    Form form = Form::Rows;
    QString title{};
    QString categoryTitle{};
    QString valueTitle{};
    Unit unit = Unit::Other;
    QString seriesTitle{};
    QStringList categories{};
    std::vector<Series> series{};
    /// Each category has a note, which is drawn at the end of its bar.
    std::vector<Span> notes{};
    std::function<CaseFilter(int category, int series)> casesAt{};
    /// This text is shown in place of the chart if there are no categories.
    QString whenEmpty{};

    struct Edge {
        /// These are positions in `nodes`.
        int from = 0;
        int to = 0;
        QString label;
        bool onFailingPath = false;
        friend bool operator==(const Edge&, const Edge&) = default;
    };
    QStringList nodes{};
    std::vector<Edge> edges{};
};

/// `previous` is an earlier report of the same test, or null.
ChartData commandsChart(const engine::TestReport& report, const engine::TestReport* previous);
ChartData transitionsChart(const engine::TestReport& report);
ChartData statesChart(const engine::TestReport& report);
ChartData lengthsChart(const engine::TestReport& report);
ChartData argumentChart(const engine::TestReport& report, std::size_t command, std::size_t argument);
ChartData labelsChart(const engine::TestReport& report);
ChartData timesChart(const engine::TestReport& report);

// These three are in search_charts.cpp, and the fourth in state_graph.cpp.
ChartData progressChart(const engine::TestReport& report);
ChartData filesChart(const engine::TestReport& report);
ChartData faultsChart(const engine::TestReport& report);
ChartData stateGraph(const engine::TestReport& report);

/// These say how to get the data that a chart lacks.
QString noStateLabelsText();
QString noLinesText(const engine::TestReport& report);

/// Returns the chart as CSV. A name that a spreadsheet would run as a formula gets a leading apostrophe.
QString csvOf(const ChartData& chart);

} // namespace whittle::widgets
