#include "core/display/interleaving_text.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "core/limits.hpp"

namespace whittle::engine {
namespace {

/// Returns A to Z, and then A2 and so on.
std::string locationName(std::uint32_t location)
{
    constexpr std::uint32_t letters = 26;
    const std::uint32_t round = (location - 1) / letters;
    return static_cast<char>('A' + (location - 1) % letters) + (round == 0 ? "" : std::to_string(round + 1));
}

std::string accessText(const ThreadEvent& event)
{
    if (event.location == 0)
        return event.value;
    return locationName(event.location) + (event.value.empty() ? "" : " = " + event.value);
}

bool staysUnfolded(const ThreadEvent& event)
{
    return event.races || event.kind == ThreadEvent::Kind::Call || event.kind >= ThreadEvent::Kind::Notify ||
           event.location == 0;
}

} // namespace

std::string threadName(std::uint8_t thread)
{
    if (thread == 0)
        return "the main thread";
    return thread < firstOwnThread ? "thread " + std::to_string(thread)
                                   : "the SUT's thread " + std::to_string(thread - firstOwnThread + 1);
}

std::string eventText(const ThreadEvent& event, const Trace& trace, const RefNames& names)
{
    using Kind = ThreadEvent::Kind;
    const std::string location = event.location == 0 ? "" : ' ' + locationName(event.location);
    switch (event.kind) {
    case Kind::Call:
        return event.step == 0 || event.step > trace.input.steps.size()
                   ? "a call"
                   : "step " + std::to_string(event.step) + ": " + stepText(trace, event.step, names);
    case Kind::Read:
        return "reads " + printable(accessText(event));
    case Kind::Write:
        return "writes " + printable(accessText(event));
    case Kind::Lock:
        return "locks" + location;
    case Kind::Unlock:
        return "unlocks" + location;
    case Kind::Refused:
        return "fails to lock" + location;
    case Kind::Notify:
        return "notifies" + location;
    case Kind::Start:
        return "starts " + threadName(event.other);
    case Kind::Overtaken:
        return "is overtaken";
    case Kind::WaitsForLock:
        return "waits for" + location +
               (event.other < limits::scheduledThreads ? ", held by " + threadName(event.other) : "");
    case Kind::WaitsForThread:
        return "waits for " + threadName(event.other);
    case Kind::WaitsForSignal:
        return "waits on" + location;
    case Kind::Sleeps:
        return "sleeps";
    default:
        return "spins" + (location.empty() ? "" : " on" + location);
    }
}

std::vector<InterleavingPart> foldInterleaving(const std::vector<ThreadEvent>& events)
{
    constexpr std::size_t shortestFold = 4;
    std::vector<InterleavingPart> parts;
    for (std::size_t first = 0; first < events.size();) {
        // The event just before a switch or the end stays in sight.
        std::size_t end = first;
        while (end + 1 < events.size() && !staysUnfolded(events[end]) && events[end].thread == events[first].thread &&
               events[end + 1].thread == events[first].thread && events[end + 1].kind < ThreadEvent::Kind::Overtaken)
            ++end;
        const std::size_t count = end - first >= shortestFold ? end - first : 1;
        InterleavingPart& part = parts.emplace_back(InterleavingPart{.first = first, .count = count});
        for (const ThreadEvent& event : std::span(events).subspan(first, count))
            part.omitted += event.omitted;
        first += count;
    }
    return parts;
}

std::string foldText(const InterleavingPart& part)
{
    return '(' + counted(part.count + part.omitted, "more event") + ')';
}

std::vector<std::uint8_t> threadsOf(const std::vector<ThreadEvent>& events)
{
    std::set<std::uint8_t> threads;
    for (const ThreadEvent& event : events)
        threads.insert(event.thread);
    return {threads.begin(), threads.end()};
}

std::vector<std::string> interleavingLines(const Trace& trace, const RefNames& names)
{
    constexpr std::size_t indent = 8;
    constexpr std::size_t mostLines = 200;
    constexpr std::size_t longestCode = 60;
    const std::vector<ThreadEvent>& events = trace.interleaving;
    const std::vector<std::uint8_t> threads = threadsOf(events);
    std::vector<std::string> lines;
    for (const InterleavingPart& part : foldInterleaving(events)) {
        if (lines.size() >= mostLines) {
            lines.push_back("... " + counted(events.size() - part.first, "more event"));
            break;
        }
        const ThreadEvent& event = events[part.first];
        const std::string margin(
            indent * static_cast<std::size_t>(std::ranges::find(threads, event.thread) - threads.begin()), ' ');
        if (part.first == 0 || events[part.first - 1].thread != event.thread)
            lines.push_back(margin + threadName(event.thread) + ':');
        if (part.count > 1) {
            lines.push_back(margin + "    " + foldText(part));
            continue;
        }
        const bool isCall = event.kind == ThreadEvent::Kind::Call;
        std::string line = margin + (isCall ? "  " : event.races ? "  ! " : "    ") + eventText(event, trace, names);
        if (!event.place.file.empty())
            line += "  " + placeText(event.place);
        if (!event.code.empty())
            line += "  " +
                    printable(event.code.size() > longestCode ? event.code.substr(0, longestCode) + "..." : event.code);
        lines.push_back(std::move(line));
    }
    return lines;
}

std::string raceText(const std::vector<ThreadEvent>& events)
{
    constexpr std::size_t mostAccesses = 4;
    std::vector<std::string> accesses;
    for (const ThreadEvent& event : events)
        if (event.races && !event.place.file.empty())
            accesses.push_back(threadName(event.thread) +
                               (event.kind == ThreadEvent::Kind::Write ? " wrote " : " read ") +
                               printable(accessText(event)) + " at " + placeText(event.place));
    if (accesses.size() < 2)
        return {};
    // The last switch is the nearest to the failure.
    accesses.erase(accesses.begin(),
                   accesses.end() - static_cast<std::ptrdiff_t>(std::min(accesses.size(), mostAccesses)));
    return "These race: " + joined(accesses, ", then ") + '.';
}

} // namespace whittle::engine
