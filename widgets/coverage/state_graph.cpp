// The data of the graph of labelled states.
#include "widgets/common/text.hpp"
#include "widgets/coverage/chart_data.hpp"

namespace whittle::widgets {
namespace {

using engine::StateEdge;

/// All the steps from one state to another, which share an edge.
struct GraphLink {
    std::set<std::uint32_t> commands;
    std::uint64_t times = 0;
    bool onFailingPath = false;
};

using GraphLinks = std::map<std::pair<std::uint32_t, std::uint32_t>, GraphLink>;

std::size_t graphedLabelCount(const engine::TestInfo& test)
{
    return std::min(test.labels.size(), StateEdge::graphedLabels);
}

QString stateName(std::uint32_t state, const engine::TestInfo& test)
{
    QStringList labels;
    for (std::size_t label = 0; label < graphedLabelCount(test); ++label)
        if ((state >> label & 1U) != 0)
            labels << shortened(lineOf(test.labels[label].name), 24);
    return labels.isEmpty() ? QObject::tr("no label") : labels.join(", ");
}

std::uint32_t stateOfFrame(const engine::Frame& frame, const engine::TestInfo& test)
{
    std::uint32_t state = 0;
    for (std::size_t label = 0; label < graphedLabelCount(test); ++label)
        if (test.labels[label].ofStates && std::ranges::count(frame.labels, test.labels[label].name) > 0)
            state |= 1U << label;
    return state;
}

/// The state after a failing step has no labels, so that step is drawn as a loop.
void addFailingPath(GraphLinks& links, const engine::Trace& trace, const engine::TestInfo& test)
{
    for (std::size_t number = 1; number < trace.frames.size() && trace.input.steps[number - 1].thread == 0; ++number) {
        const engine::CommandInfo* command = findCommand(test, trace.input.steps[number - 1].command);
        const bool failsHere = trace.violation && trace.violation->step == number &&
                               trace.violation->kind != engine::ViolationKind::FinalCheck;
        GraphLink& link = links[{stateOfFrame(trace.frames[number - 1], test),
                                 stateOfFrame(trace.frames[failsHere ? number - 1 : number], test)}];
        link.onFailingPath = true;
        if (command)
            link.commands.insert(static_cast<std::uint32_t>(command - test.commands.data()));
    }
}

QString linkLabel(const GraphLink& link, const engine::TestInfo& test)
{
    constexpr int mostNames = 3;
    QStringList names;
    for (const std::uint32_t command : link.commands)
        names << shortened(lineOf(test.commands[command].name), 20);
    if (names.size() > mostNames)
        names = names.mid(0, mostNames - 1) << QObject::tr("%1 more").arg(names.size() - mostNames + 1);
    return (link.onFailingPath ? "✗ " : "") + names.join(", ");
}

} // namespace

ChartData stateGraph(const engine::TestReport& report)
{
    constexpr std::size_t mostEdges = 80;
    const engine::TestInfo& test = report.test;
    ChartData chart{.form = ChartData::Form::Graph,
                    .title = QObject::tr("Which commands led from one state to another"),
                    .categoryTitle = QObject::tr("Edge"),
                    .series = {{QObject::tr("Times"), Series::Look::Unseen}},
                    .whenEmpty = noStateLabelsText()};
    if (std::ranges::none_of(test.labels, &engine::LabelInfo::ofStates))
        return chart;
    chart.whenEmpty = QObject::tr("No step has run.");

    GraphLinks links;
    for (const auto& [edge, times] : report.statistics.stateEdges) {
        if (edge.command >= test.commands.size())
            continue;
        GraphLink& link = links[{edge.from, edge.to}];
        link.commands.insert(edge.command);
        link.times += times;
    }
    if (!report.failures.empty()) {
        addFailingPath(links, report.failures.front().shrunk, test);
        chart.title += QObject::tr("; ✗ marks the failing case");
    }

    std::vector<GraphLinks::const_iterator> shown;
    for (auto link = links.cbegin(); link != links.cend(); ++link)
        shown.push_back(link);
    if (shown.size() > mostEdges) {
        std::ranges::stable_sort(shown, std::greater<>(),
                                 [](auto link) { return std::pair(link->second.onFailingPath, link->second.times); });
        shown.resize(mostEdges);
        std::ranges::sort(shown, {}, [](auto link) { return link->first; });
        chart.title += QObject::tr(" (the %1 commonest of %2 edges)").arg(mostEdges).arg(links.size());
    }

    QList<std::uint32_t> states;
    const auto nodeOf = [&](std::uint32_t state) {
        if (!states.contains(state)) {
            states << state;
            chart.nodes << stateName(state, test);
        }
        return static_cast<int>(states.indexOf(state));
    };
    for (const auto& entry : shown) {
        const auto& [ends, link] = *entry;
        const ChartData::Edge& edge = chart.edges.emplace_back(
            ChartData::Edge{nodeOf(ends.first), nodeOf(ends.second), linkLabel(link, test), link.onFailingPath});
        chart.categories << QString("%1 → %2: %3").arg(chart.nodes[edge.from], chart.nodes[edge.to], edge.label);
        chart.series[0].values.push_back(static_cast<double>(link.times));
    }
    chart.casesAt = [states, nodes = chart.nodes, edges = chart.edges](int index, int) {
        const ChartData::Edge& edge = edges[index];
        return CaseFilter{QObject::tr("Runs that went from “%1” to “%2”").arg(nodes[edge.from], nodes[edge.to]),
                          [from = states[edge.from], to = states[edge.to]](const engine::RunSummary& run) {
                              return std::ranges::any_of(run.statistics.stateEdges, [&](const auto& taken) {
                                  return taken.first.from == from && taken.first.to == to;
                              });
                          }};
    };
    return chart;
}

} // namespace whittle::widgets
