#include "core/display/interleaving_text.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "export/html_parts.hpp"
#include "export/markup.hpp"

namespace whittle::engine {
namespace {

std::string eventHtml(const ThreadEvent& event, const Trace& trace, const RefNames& names)
{
    const std::string text = escapeMarkup(eventText(event, trace, names));
    if (event.kind == ThreadEvent::Kind::Call)
        return element("div", "", element("b", "", text));
    return element(
        "div", "",
        text + (event.races ? element("span", "mark failed", "races") : "") +
            element("span", "key", escapeMarkup(' ' + placeText(event.place) + ' ' + printable(event.code))));
}

} // namespace

std::string interleavingHtml(const Trace& trace, const RefNames& names)
{
    const std::vector<ThreadEvent>& events = trace.interleaving;
    if (events.empty())
        return {};
    const std::vector<std::uint8_t> threads = threadsOf(events);
    std::string heads;
    for (const std::uint8_t thread : threads)
        heads += element("th", "", escapeMarkup(threadName(thread)));

    std::string rows = element("tr", "", heads);
    for (const InterleavingPart& part : foldInterleaving(events)) {
        std::string content;
        for (const ThreadEvent& event : std::span(events).subspan(part.first, part.count))
            content += eventHtml(event, trace, names);
        if (part.count > 1)
            content = element("details", "", element("summary", "key", foldText(part)).append(content));
        std::string cells;
        for (const std::uint8_t thread : threads)
            cells += element("td", "", thread == events[part.first].thread ? content : "");
        rows += element("tr", "", cells) + '\n';
    }
    return "<h3>Interleaving</h3>" + element("table", "events", rows);
}

} // namespace whittle::engine
