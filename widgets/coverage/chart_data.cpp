#include "widgets/coverage/chart_data.hpp"

#include "widgets/common/text.hpp"

#include <numeric>

namespace whittle::widgets {

using engine::CommandStatistics;
using engine::RunSummary;
using engine::TestReport;
using Look = Series::Look;

namespace {

QString tr(const char* text)
{
    return QObject::tr(text);
}

/// Returns a default item if `index` is out of range, because a report from a file may lack some counts.
template <class Item>
const Item& at(const std::vector<Item>& items, std::size_t index)
{
    static const Item none{};
    return index < items.size() ? items[index] : none;
}

template <class Key>
std::uint64_t at(const std::map<Key, std::uint64_t>& counts, const Key& key)
{
    const auto found = counts.find(key);
    return found == counts.end() ? 0 : found->second;
}

double percent(std::uint64_t part, std::uint64_t whole)
{
    return 100 * engine::fractionOf(part, whole);
}

QStringList commandNames(const TestReport& report)
{
    QStringList names;
    for (const engine::CommandInfo& command : report.test.commands)
        names << lineOf(command.name);
    return names;
}

std::uint64_t choicesOf(const engine::RunStatistics& statistics)
{
    std::uint64_t choices = 0;
    for (const CommandStatistics& command : statistics.commands)
        choices += command.run + command.blocked;
    return choices;
}

Series weightShares(const TestReport& report)
{
    Series shares{tr("Share by weight"), Look::Diamond};
    for (const engine::CommandInfo& command : report.test.commands) {
        const auto changed = report.parameters.weights.find(command.name);
        shares.values.push_back(changed == report.parameters.weights.end() ? command.weight : changed->second);
    }
    const double total = std::accumulate(shares.values.begin(), shares.values.end(), 0.0);
    for (double& share : shares.values)
        share = total > 0 ? 100 * share / total : 0;
    return shares;
}

Series previousShares(const TestReport& report, const TestReport& previous)
{
    Series shares{tr("Ran in the previous run"), Look::Circle};
    const std::uint64_t choices = choicesOf(previous.statistics);
    const auto& before = previous.test.commands;
    for (const engine::CommandInfo& command : report.test.commands) {
        const auto index = std::ranges::find(before, command.name, &engine::CommandInfo::name) - before.begin();
        shares.values.push_back(percent(at(previous.statistics.commands, index).run, choices));
    }
    return shares;
}

CaseFilter runsWithCommand(const QString& name, std::size_t command)
{
    return {tr("Runs in which %1 ran").arg(name),
            [command](const RunSummary& run) { return at(run.statistics.commands, command).run > 0; }};
}

QString csvField(QString text)
{
    if (!text.isEmpty() && QString("=+-@").contains(text.trimmed().left(1)) && text.toDouble() == 0)
        text.prepend('\'');
    return '"' + text.replace('"', "\"\"") + '"';
}

} // namespace

ChartData commandsChart(const TestReport& report, const TestReport* previous)
{
    ChartData chart{.title = tr("How often each command ran, and was blocked"),
                    .categoryTitle = tr("Command"),
                    .valueTitle = tr("Share of all choices (%)"),
                    .unit = ChartData::Unit::Percent,
                    .categories = commandNames(report),
                    .series = {{tr("Ran")},
                               {tr("Blocked"), Look::HatchedBar},
                               {tr("Times run"), Look::Unseen},
                               {tr("Times blocked"), Look::Unseen},
                               weightShares(report)},
                    .whenEmpty = tr("This test has no commands.")};
    const std::uint64_t choices = choicesOf(report.statistics);
    for (int i = 0; i < chart.categories.size(); ++i) {
        const CommandStatistics& command = at(report.statistics.commands, i);
        chart.series[0].values.push_back(percent(command.run, choices));
        chart.series[1].values.push_back(percent(command.blocked, choices));
        chart.series[2].values.push_back(static_cast<double>(command.run));
        chart.series[3].values.push_back(static_cast<double>(command.blocked));
        chart.notes.push_back(command.run == 0 ? Span{tr("✗ never ran"), Tone::Bad, Span::Style::Bold}
                                               : Span{tr("ran %1").arg(countText(command.run)), Tone::Muted});
    }
    if (previous)
        chart.series.push_back(previousShares(report, *previous));
    chart.casesAt = [names = chart.categories](int command, int series) {
        if (series != 1)
            return runsWithCommand(names[command], command);
        return CaseFilter{tr("Runs in which %1 was blocked").arg(names[command]), [command](const RunSummary& run) {
                              return at(run.statistics.commands, command).blocked > 0;
                          }};
    };
    return chart;
}

ChartData transitionsChart(const TestReport& report)
{
    ChartData chart{.form = ChartData::Form::Heat,
                    .title = tr("Which command followed which"),
                    .categoryTitle = tr("After this command"),
                    .valueTitle = tr("Times"),
                    .seriesTitle = tr("Came this command"),
                    .categories = commandNames(report),
                    .whenEmpty = tr("This test has no commands.")};
    for (int next = 0; next < chart.categories.size(); ++next) {
        Series& column = chart.series.emplace_back(Series{chart.categories[next]});
        for (int first = 0; first < chart.categories.size(); ++first)
            column.values.push_back(static_cast<double>(at(at(report.statistics.commands, first).next, next)));
    }
    chart.casesAt = [names = chart.categories](int first, int next) {
        return CaseFilter{tr("Runs in which %1 followed %2").arg(names[next], names[first]),
                          [=](const RunSummary& run) { return at(at(run.statistics.commands, first).next, next) > 0; }};
    };
    return chart;
}

ChartData statesChart(const TestReport& report)
{
    ChartData chart{.form = ChartData::Form::Heat,
                    .title = tr("Which command ran in which state"),
                    .categoryTitle = tr("Command"),
                    .valueTitle = tr("Times"),
                    .seriesTitle = tr("Label of the state"),
                    .whenEmpty = noStateLabelsText()};
    const QStringList names = commandNames(report);
    std::vector<std::size_t> labels;
    QStringList labelNames;
    for (std::size_t label = 0; label < report.test.labels.size(); ++label) {
        if (!report.test.labels[label].ofStates)
            continue;
        labels.push_back(label);
        labelNames << lineOf(report.test.labels[label].name);
        Series& column = chart.series.emplace_back(Series{labelNames.last()});
        for (int command = 0; command < names.size(); ++command)
            column.values.push_back(static_cast<double>(at(at(report.statistics.commands, command).inState, label)));
        chart.categories = names;
    }
    chart.casesAt = [=](int command, int column) {
        return CaseFilter{tr("Runs in which %1 ran in a state labelled %2").arg(names[command], labelNames[column]),
                          [command, label = labels[column]](const RunSummary& run) {
                              return at(at(run.statistics.commands, command).inState, label) > 0;
                          }};
    };
    return chart;
}

ChartData lengthsChart(const TestReport& report)
{
    ChartData chart{.form = ChartData::Form::Columns,
                    .title = tr("How long the runs were"),
                    .categoryTitle = tr("Steps in a run"),
                    .valueTitle = tr("Share of the runs (%)"),
                    .unit = ChartData::Unit::Percent,
                    .series = {{tr("Share of the runs (%)")}, {tr("Runs"), Look::Unseen}},
                    .whenEmpty = tr("No run has finished.")};
    const std::vector<engine::LengthBar> bars = engine::lengthBars(report.statistics);
    for (const auto& [first, last, runs] : bars) {
        chart.categories << QString::number(first) + (last == first ? "" : "–" + QString::number(last));
        chart.series[0].values.push_back(percent(runs, report.statistics.runs));
        chart.series[1].values.push_back(static_cast<double>(runs));
        chart.notes.push_back({countText(runs), Tone::Muted});
    }
    chart.casesAt = [bars, names = chart.categories](int bar, int) {
        return CaseFilter{tr("Runs of length %1").arg(names[bar]), [lengths = bars[bar]](const RunSummary& run) {
                              const std::uint32_t length = engine::lengthOfRun(run.statistics);
                              return length >= lengths.first && length <= lengths.last;
                          }};
    };
    return chart;
}

ChartData argumentChart(const TestReport& report, std::size_t command, std::size_t argument)
{
    const engine::CommandInfo& info = at(report.test.commands, command);
    const QString name = tr("%1 of %2").arg(lineOf(at(info.arguments, argument)), lineOf(info.name));
    ChartData chart{.title = tr("The values drawn, in a sample of the runs"),
                    .categoryTitle = shortened(name, 40),
                    .valueTitle = tr("Times drawn"),
                    .series = {{tr("Times drawn")}},
                    .whenEmpty = info.arguments.empty() ? tr("No command of this test takes arguments.")
                                                        : tr("No value of this argument was sampled.")};
    std::vector<engine::Bin> bins;
    for (const auto& [bin, count] : at(at(report.statistics.commands, command).arguments, argument)) {
        bins.push_back(bin);
        chart.categories << lineOf(bin.label);
        chart.series[0].values.push_back(static_cast<double>(count));
        chart.notes.push_back({countText(count), Tone::Muted});
    }
    chart.casesAt = [=](int bar, int) {
        return CaseFilter{tr("Runs in which %1 was %2").arg(name, lineOf(bins[bar].label)),
                          [command, argument, bin = bins[bar]](const RunSummary& run) {
                              return at(at(run.statistics.commands, command).arguments, argument).contains(bin);
                          }};
    };
    return chart;
}

ChartData labelsChart(const TestReport& report)
{
    ChartData chart{.title = report.statistics.guidedRuns > 0 ? tr("How many of the blind runs had each label")
                                                              : tr("How many runs had each label"),
                    .categoryTitle = tr("Label"),
                    .valueTitle = tr("Share of the runs (%)"),
                    .unit = ChartData::Unit::Percent,
                    .series = {{tr("Reached")}, {tr("Required"), Look::Diamond}, {tr("Runs"), Look::Unseen}},
                    .whenEmpty = tr("This test has no labels. Call whittle::label(\"name\") in any callback, or add "
                                    "test.label(\"name\", predicate) for its states.")};
    std::vector<engine::LabelInfo> labels = report.test.labels;
    for (const auto& [name, runs] : report.statistics.labels)
        if (std::ranges::count(report.test.labels, name, &engine::LabelInfo::name) == 0)
            labels.push_back({name});
    for (const engine::LabelInfo& label : labels) {
        const std::uint64_t runs = at(report.statistics.labels, label.name);
        const double reached = 100 * engine::shareOfLabel(report.statistics, label.name);
        chart.categories << lineOf(label.name);
        chart.series[0].values.push_back(reached);
        chart.series[1].values.push_back(100 * label.required);
        chart.series[2].values.push_back(static_cast<double>(runs));
        const QString share = roundedText(reached) + '%';
        chart.notes.push_back(reached < 100 * label.required
                                  ? Span{tr("✗ only %1").arg(share), Tone::Bad, Span::Style::Bold}
                                  : Span{share, Tone::Muted});
    }
    chart.casesAt = [labels](int label, int) {
        return CaseFilter{
            tr("Runs labelled %1").arg(lineOf(labels[label].name)),
            [name = labels[label].name](const RunSummary& run) { return at(run.statistics.labels, name) > 0; }};
    };
    return chart;
}

ChartData timesChart(const TestReport& report)
{
    ChartData chart{.title = tr("How long a step of each command took, in a sample of the runs"),
                    .categoryTitle = tr("Command"),
                    .categories = commandNames(report),
                    .whenEmpty = tr("This test has no commands.")};
    std::vector<double> times;
    for (int i = 0; i < chart.categories.size(); ++i) {
        const CommandStatistics& command = at(report.statistics.commands, i);
        times.push_back(engine::fractionOf(command.timedNanoseconds, command.timedSteps));
    }
    const double slowest = times.empty() ? 0 : std::ranges::max(times);
    const auto [unit, nanoseconds] = slowest >= 1e6   ? std::pair("ms", 1e6)
                                     : slowest >= 1e3 ? std::pair("µs", 1e3)
                                                      : std::pair("ns", 1.0);
    for (double& time : times) {
        time /= nanoseconds;
        chart.notes.push_back({time > 0 ? roundedText(time) + ' ' + unit : tr("not timed"), Tone::Muted});
    }
    chart.valueTitle = tr("Mean time of a step (%1)").arg(unit);
    chart.series = {{chart.valueTitle, Look::Bar, times}};
    chart.casesAt = [names = chart.categories](int command, int) { return runsWithCommand(names[command], command); };
    return chart;
}

QString noStateLabelsText()
{
    return tr("This test puts no labels on its states. Add some with test.label(\"name\", predicate).");
}

QString csvOf(const ChartData& chart)
{
    QString csv = csvField(chart.categoryTitle);
    for (const Series& series : chart.series)
        csv += ',' + csvField(series.name);
    for (int row = 0; row < chart.categories.size(); ++row) {
        csv += "\r\n" + csvField(chart.categories[row]);
        for (const Series& series : chart.series)
            csv += ',' + QString::number(series.values[row], 'g', 15);
    }
    return csv + "\r\n";
}

} // namespace whittle::widgets
