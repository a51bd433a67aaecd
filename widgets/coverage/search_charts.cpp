// The charts of what guidance, instrumentation and faults have found.
#include "core/display/fault_text.hpp"
#include "export/coverage_text.hpp"
#include "widgets/common/text.hpp"
#include "widgets/coverage/chart_data.hpp"

namespace whittle::widgets {

QString noLinesText(const engine::TestReport& report)
{
    if (report.test.instrumented.empty())
        return QObject::tr("To count lines, build the test with $(whittle flags coverage), or in CMake with "
                           "whittle_instrument(target COVERAGE).");
    return report.status == engine::Status::Running ? QObject::tr("The lines are being counted…")
                                                    : QObject::tr("No line was counted.");
}

ChartData progressChart(const engine::TestReport& report)
{
    const std::vector<engine::ProgressPoint> points = engine::progressOf(report.parameters.corpus);
    ChartData chart{.form = ChartData::Form::Columns,
                    .title = QObject::tr("Features found, against runs"),
                    .categoryTitle = QObject::tr("Runs so far"),
                    .valueTitle = QObject::tr("Features"),
                    .series = {{QObject::tr("Features")}},
                    .whenEmpty = QObject::tr("Features come from a build with $(whittle flags coverage), or from "
                                             "whittle::explore and whittle::maximize in the test.")};
    if (points.empty())
        return chart;

    // Each column covers as many runs as all before it, so a flat end says that more time will not help much.
    constexpr std::size_t mostColumns = 9;
    std::vector<std::uint64_t> ends;
    for (std::uint64_t end = std::max(report.statistics.runs, points.back().run);
         ends.empty() || (end > 0 && ends.size() < mostColumns); end /= 2)
        ends.insert(ends.begin(), end);

    std::uint64_t before = 0;
    for (const std::uint64_t end : ends) {
        const auto later = std::ranges::upper_bound(points, end, {}, &engine::ProgressPoint::run);
        const std::uint64_t features = later == points.begin() ? 0 : later[-1].features;
        chart.categories << (end < 1000 ? countText(end) : roundedText(static_cast<double>(end)));
        chart.series[0].values.push_back(static_cast<double>(features));
        chart.notes.push_back({'+' + countText(features - before), Tone::Muted});
        before = features;
    }
    chart.casesAt = [points, ends](int column, int) {
        const std::uint64_t first = column == 0 ? 1 : ends[column - 1] + 1;
        const std::uint64_t last = ends[column];
        return CaseFilter{QObject::tr("Runs from %1 to %2 that found a feature").arg(countText(first), countText(last)),
                          [=](const engine::RunSummary& run) {
                              return run.run >= first && run.run <= last &&
                                     std::ranges::binary_search(points, run.run, {}, &engine::ProgressPoint::run);
                          }};
    };
    return chart;
}

ChartData faultsChart(const engine::TestReport& report)
{
    const bool injects = getsFaults(report.test, report.parameters.faults);
    ChartData chart{.title = QObject::tr("The call sites that were met, and how often each was made to fail"),
                    .categoryTitle = QObject::tr("Call site"),
                    .valueTitle = QObject::tr("Calls made to fail"),
                    .series = {{QObject::tr("Failed")}, {QObject::tr("Met"), Series::Look::Unseen}},
                    .casesAt = [](int, int) { return CaseFilter(); },
                    .whenEmpty = injects
                                     ? QObject::tr("No command has made a call that can fail.")
                                     : QObject::tr("Choose a kind in the Faults box of the toolbar, and run again.")};
    for (const engine::FaultSite& site : report.statistics.faultSites) {
        chart.categories << lineOf(engine::faultSiteText(site));
        chart.series[0].values.push_back(static_cast<double>(site.failed));
        chart.series[1].values.push_back(static_cast<double>(site.met));
        chart.notes.push_back(site.failed == 0
                                  ? Span{QObject::tr("✗ never failed"), Tone::Bad}
                                  : Span{QObject::tr("met %1").arg(countText(site.met, "time")), Tone::Muted});
    }
    return chart;
}

ChartData filesChart(const engine::TestReport& report)
{
    ChartData chart{.title = QObject::tr("Lines reached"),
                    .categoryTitle = QObject::tr("File"),
                    .valueTitle = QObject::tr("Share of its lines (%)"),
                    .unit = ChartData::Unit::Percent,
                    .series = {{QObject::tr("Reached")}},
                    .casesAt = [](int, int) { return CaseFilter(); },
                    .whenEmpty = noLinesText(report)};
    if (!report.code.empty())
        chart.title = QObject::tr("Reached %1").arg(lineOf(engine::lineCountText(engine::countLines(report.code))));
    for (const engine::FileCoverage& file : report.code) {
        const engine::LineCount count = engine::countLines(file);
        chart.categories << pathText(std::filesystem::path(file.file).filename());
        chart.series[0].values.push_back(100 * engine::fractionOf(count.reached, count.total));
        chart.notes.push_back(
            {QObject::tr("%1 of %2").arg(countText(count.reached), countText(count.total)), Tone::Muted});
    }
    return chart;
}

} // namespace whittle::widgets
