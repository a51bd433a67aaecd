#include "core/display/text.hpp"
#include "export/html_parts.hpp"
#include "export/markup.hpp"
#include "export/result_text.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

std::string percent(double fraction)
{
    return fixedText(100 * fraction, 1) + '%';
}

std::string nameHtml(const std::string& name)
{
    return escapeMarkup(printable(name));
}

std::string figure(const std::string& caption, const std::string& content)
{
    return element("figure", "", element("figcaption", "", caption) + element("div", "scroll", content)) + '\n';
}

std::string bar(const std::string& cssClass, double fraction)
{
    return "<span class=\"bar " + cssClass + "\" style=\"width:" + percent(fraction) + "\"></span>";
}

std::string barRow(const std::string& name, const std::string& bars, const std::string& figures)
{
    return element("tr", "", element("th", "", name) + element("td", "bars", bars) + element("td", "key", figures));
}

std::string commandChart(const TestInfo& test, const RunStatistics& statistics)
{
    std::uint64_t most = 0;
    for (const CommandStatistics& command : statistics.commands)
        most = std::max(most, command.run + command.blocked);
    std::string rows;
    for (std::size_t i = 0; i < statistics.commands.size(); ++i) {
        const CommandStatistics& command = statistics.commands[i];
        rows += barRow(
            nameHtml(test.commands.at(i).name),
            bar("ran", fractionOf(command.run, most)) + bar("blocked", fractionOf(command.blocked, most)),
            (command.run == 0 ? element("span", "mark differs", "never ran") : std::to_string(command.run) + " ran") +
                (command.blocked == 0 ? "" : ", " + std::to_string(command.blocked) + " blocked"));
    }
    return rows.empty() ? "" : figure("Commands", element("table", "chart", rows));
}

std::string lengthChart(const RunStatistics& statistics)
{
    if (statistics.lengths.empty())
        return {};
    const std::vector<LengthBar> bars = lengthBars(statistics);
    const std::uint64_t most = std::ranges::max(bars, {}, &LengthBar::runs).runs;
    std::string rows;
    for (const auto& [first, last, runs] : bars)
        rows += barRow(std::to_string(first) + (last > first ? " to " + std::to_string(last) : ""),
                       bar("ran", fractionOf(runs, most)), counted(runs, "run"));
    return figure("Steps in a run", element("table", "chart", rows));
}

std::string labelChart(const TestInfo& test, const RunStatistics& statistics)
{
    std::map<std::string, std::uint64_t> counts = statistics.labels;
    for (const LabelInfo& label : test.labels)
        counts[label.name];
    std::string rows;
    for (const auto& [name, count] : counts) {
        const auto label = std::ranges::find(test.labels, name, &LabelInfo::name);
        const bool required = label != test.labels.end() && label->required > 0;
        rows += barRow(nameHtml(name), bar("ran", fractionOf(count, statistics.runs)),
                       percent(fractionOf(count, statistics.runs)) +
                           (required ? ", needs " + percent(label->required) : ""));
    }
    return rows.empty() ? "" : figure("Runs with each label", element("table", "chart", rows));
}

std::string successionChart(const TestInfo& test, const RunStatistics& statistics)
{
    constexpr std::size_t mostCommands = 60;
    std::uint64_t most = 0;
    for (const CommandStatistics& command : statistics.commands)
        for (const std::uint64_t count : command.next)
            most = std::max(most, count);
    if (most == 0 || statistics.commands.size() > mostCommands)
        return {};
    std::string heading = "<td></td>";
    std::string rows;
    for (std::size_t i = 0; i < statistics.commands.size(); ++i) {
        const std::string name = element("th", "", nameHtml(test.commands.at(i).name));
        heading += name;
        std::string cells = name;
        for (const std::uint64_t count : statistics.commands[i].next)
            cells += count == 0
                         ? element("td", "key", "never")
                         : "<td style=\"background:rgb(47 111 208 / " + percent(0.08 + 0.5 * fractionOf(count, most)) +
                               ")\">" + std::to_string(count) + "</td>";
        rows += element("tr", "", cells);
    }
    return figure("Which command (column) followed which (row)",
                  element("table", "heat", element("tr", "", heading) + rows));
}

std::string svgText(int x, int y, const std::string& anchor, const std::string& text)
{
    return "<text x=\"" + std::to_string(x) + "\" y=\"" + std::to_string(y) + "\" text-anchor=\"" + anchor + "\">" +
           text + "</text>";
}

} // namespace

std::string lanesHtml(const Trace& trace, const RefNames& names)
{
    std::uint64_t first = UINT32_MAX;
    std::uint64_t last = 0;
    for (const Frame& frame : trace.frames) {
        first = std::min<std::uint64_t>(first, frame.began == 0 ? first : frame.began);
        last = std::max<std::uint64_t>({last, frame.began + 1ULL, frame.ended});
    }
    if (first >= last)
        return {};
    std::vector<std::string> lanes(branchCount(trace.input) + 1);
    for (std::size_t number = 1; number < trace.frames.size(); ++number) {
        const Frame& frame = trace.frames[number];
        if (frame.began == 0)
            continue;
        const std::string text = escapeMarkup(std::to_string(number) + ' ' + outcomeText(trace, number, names));
        const bool stuck = trace.linearization && trace.linearization->stuck == number;
        const std::uint64_t end = frame.ended > frame.began ? frame.ended : last;
        lanes[trace.input.steps[number - 1].thread]
            .append(stuck ? "<span class=\"call stuck\"" : "<span class=\"call\"")
            .append(" style=\"left:" + percent(fractionOf(frame.began - first, last - first)) +
                    ";width:" + percent(fractionOf(end - frame.began, last - first)) + "\" title=\"")
            .append(text)
            .append("\">")
            .append(text)
            .append(stuck              ? " (fits nowhere)</span>"
                    : frame.ended == 0 ? " (never returned)</span>"
                                       : "</span>");
    }
    std::string rows;
    for (std::size_t thread = 1; thread < lanes.size(); ++thread)
        rows += element("tr", "",
                        element("th", "", "Thread " + std::to_string(thread)) + element("td", "lane", lanes[thread]));
    return figure("Calls in time", element("table", "chart", rows));
}

std::string shrinkChartHtml(const Shrinking& shrinking)
{
    if (shrinking.history.size() < 2)
        return {};
    const std::uint64_t attempts = shrinking.history.back().attempt;
    const std::uint32_t longest = std::ranges::max(shrinking.history, {}, &Shrinking::Point::length).length;
    std::string path = "M50 10";
    for (const Shrinking::Point& point : shrinking.history)
        path += 'H' + fixedText(50 + 380 * fractionOf(point.attempt, attempts), 1) + 'V' +
                fixedText(140 - 130 * fractionOf(point.length, longest), 1);
    return figure("Shrinking",
                  R"(<svg viewBox="0 0 440 175" role="img" aria-label="Length of the case against attempts">)"
                  R"(<path class="axis" d="M50 5V140H435"/><path class="line" d=")" +
                      path + "\"/>" + svgText(44, 15, "end", std::to_string(longest)) +
                      svgText(44, 80, "end", "steps") + svgText(44, 143, "end", "0") +
                      svgText(240, 160, "middle", "attempts") + svgText(435, 160, "end", std::to_string(attempts)) +
                      "</svg>");
}

std::string statisticsHtml(const TestReport& test)
{
    return commandChart(test.test, test.statistics) + lengthChart(test.statistics) +
           labelChart(test.test, test.statistics) + successionChart(test.test, test.statistics);
}

} // namespace whittle::engine
