#include "process/interleaving_builder.hpp"

#include "core/display/text.hpp"
#include "core/limits.hpp"
#include "core/stack.hpp"
#include "process/source_lines.hpp"
#include "process/symbols.hpp"

#include <bit>
#include <sstream>
#include <unordered_map>
#include <utility>

namespace whittle::engine {
namespace {

using EventKind = ThreadEvent::Kind;

bool isAccess(EventKind kind)
{
    return kind == EventKind::Read || kind == EventKind::Write;
}

/// Returns the events on memory that two threads share and one writes, on shared locks, and all that pass the turn.
std::vector<RawThreadEvent> sharedEvents(std::span<const RawThreadEvent> events)
{
    struct Use {
        std::uint32_t threads = 0;
        bool written = false;
    };
    std::unordered_map<std::uint64_t, Use> uses;
    for (const RawThreadEvent& event : events) {
        Use& use = uses[event.address];
        use.threads |= 1U << event.thread;
        use.written |=
            event.kind > EventKind::Read && event.kind != EventKind::Overtaken && event.kind != EventKind::Spins;
    }

    std::vector<RawThreadEvent> shown;
    std::array<const RawThreadEvent*, limits::scheduledThreads> lastShown{};
    // A spin is shown once, until something changes.
    std::uint32_t spinning = 0;
    for (const RawThreadEvent& event : events) {
        const Use use = uses[event.address];
        const bool isShared = use.written && std::popcount(use.threads) > 1;
        const bool alwaysShows = event.kind == EventKind::Call || event.kind >= EventKind::Notify ||
                                 event.knows == RawThreadEvent::Knows::BadAddress;
        // A thread that waits for a lock looks again before a deadlock is declared.
        const RawThreadEvent*& last = lastShown.at(event.thread);
        const bool repeats =
            event.kind >= EventKind::WaitsForLock && last && last->kind == event.kind && last->address == event.address;
        const std::uint32_t bit = 1U << event.thread;
        const bool spinsOn = (spinning & bit) != 0 && (event.kind == EventKind::Read || event.kind == EventKind::Spins);
        if ((!isShared && !alwaysShows) || repeats || spinsOn)
            continue;
        if (event.kind == EventKind::Spins)
            spinning |= bit;
        else if (event.kind != EventKind::Read)
            spinning = 0;
        shown.push_back(event);
        last = &event;
    }
    return shown;
}

std::string eventValueText(const RawThreadEvent& event)
{
    if (event.knows != RawThreadEvent::Knows::Value)
        return event.knows == RawThreadEvent::Knows::BadAddress ? "a bad address" : "";
    const unsigned unused = 64 - 8 * std::clamp<unsigned>(event.size, 1, 8);
    const std::int64_t number = static_cast<std::int64_t>(event.value << unused) >> unused;
    constexpr std::int64_t readable = 1'000'000;
    if (number > -readable && number < readable)
        return std::to_string(event.size == 1 ? static_cast<std::int64_t>(event.value) : number);
    return (std::ostringstream() << "0x" << std::hex << event.value).str();
}

/// Finds the innermost line of the user's code in a stack, and that line's text.
class EventPlaces {
public:
    EventPlaces(std::span<const RawThreadEvent> events, const TestInfo& test) : test_(test)
    {
        std::set<Site> sites;
        for (const RawThreadEvent& event : events)
            sites.insert(event.stack.begin(), event.stack.end());
        sites.erase(0);
        std::vector<StackFrame> frames;
        frames.reserve(sites.size());
        for (const Site site : sites)
            frames.push_back({.function = {}, .place = {}, .module = keyOf(site).first, .offset = keyOf(site).second});
        for (const StackFrame& frame : symbolise(frames))
            if (!frame.place.file.empty() && isUsersFrame(frame))
                places_.try_emplace({frame.module, frame.offset}, frame.place);
    }

    Place placeOf(const RawThreadEvent& event) const
    {
        for (const Site site : event.stack)
            if (const auto found = places_.find(keyOf(site)); site != 0 && found != places_.end())
                return found->second;
        return {};
    }

    std::string codeAt(const Place& place)
    {
        constexpr std::size_t longestCode = 120;
        const std::string code = source_.at(place);
        return code.size() > longestCode ? code.substr(0, longestCode) + "..." : code;
    }

private:
    using Key = std::pair<std::string, std::uint64_t>;

    /// A return address lies just past its call, which may be on an earlier line.
    Key keyOf(Site site) const { return {test_.scheduledModules.at(moduleOf(site)), offsetOf(site) - 1}; }

    const TestInfo& test_;
    std::map<Key, Place> places_;
    SourceLines source_;
};

/// Returns the locations that look like spin locks: a thread sets one to 1, and later clears it itself.
std::set<std::uint32_t> spinLocksOf(const std::vector<ThreadEvent>& events)
{
    std::set<std::pair<std::uint32_t, std::uint8_t>> taken;
    std::set<std::uint32_t> locks;
    std::set<std::uint32_t> others;
    for (const ThreadEvent& event : events) {
        if (event.kind != EventKind::Write)
            continue;
        if (event.value == "1")
            taken.emplace(event.location, event.thread);
        else if (event.value == "0" && taken.contains({event.location, event.thread}))
            locks.insert(event.location);
        else
            others.insert(event.location);
    }
    std::erase_if(locks, [&](std::uint32_t location) { return others.contains(location); });
    return locks;
}

/// Marks the first of `own` that conflicts with one of `others`, and the first such one of those.
void markFirstConflict(const std::vector<ThreadEvent*>& own, const std::vector<ThreadEvent*>& others)
{
    std::map<std::uint32_t, ThreadEvent*> firstAccess;
    std::map<std::uint32_t, ThreadEvent*> firstWrite;
    for (ThreadEvent* theirs : others) {
        firstAccess.try_emplace(theirs->location, theirs);
        if (theirs->kind == EventKind::Write)
            firstWrite.try_emplace(theirs->location, theirs);
    }
    for (ThreadEvent* mine : own) {
        ThreadEvent* theirs = firstWrite[mine->location];
        if (!theirs && mine->kind == EventKind::Write)
            theirs = firstAccess[mine->location];
        if (theirs) {
            mine->races = theirs->races = true;
            return;
        }
    }
}

/// For a thread that was overtaken in a call, marks its nearest accesses on both sides that conflict with what the
/// others did meanwhile.
void markRacesAround(std::vector<ThreadEvent>& events, std::size_t overtaken, const std::set<std::uint32_t>& ignored)
{
    const std::uint8_t thread = events[overtaken].thread;
    const auto counts = [&](const ThreadEvent& event) {
        return isAccess(event.kind) && event.location != 0 && !ignored.contains(event.location);
    };
    std::vector<ThreadEvent*> before;
    for (std::size_t i = overtaken; i-- > 0;) {
        if (events[i].thread == thread && events[i].kind == EventKind::Call)
            break;
        if (events[i].thread == thread && counts(events[i]))
            before.push_back(&events[i]);
    }

    std::vector<ThreadEvent*> meanwhile;
    std::size_t next = overtaken + 1;
    for (; next < events.size() && events[next].thread != thread; ++next)
        if (counts(events[next]))
            meanwhile.push_back(&events[next]);

    std::vector<ThreadEvent*> after;
    for (; next < events.size() && events[next].thread == thread && events[next].kind != EventKind::Call; ++next)
        if (counts(events[next]))
            after.push_back(&events[next]);

    markFirstConflict(before, meanwhile);
    std::ranges::reverse(meanwhile);
    markFirstConflict(after, meanwhile);
}

void markRaces(std::vector<ThreadEvent>& events)
{
    // A schedule with more switches than this has not been shrunk, and its marks would say little.
    constexpr std::size_t mostSwitches = 8;
    if (static_cast<std::size_t>(std::ranges::count(events, EventKind::Overtaken, &ThreadEvent::kind)) > mostSwitches)
        return;
    // Threads are meant to compete for a lock, so one is marked only if nothing else is.
    for (const std::set<std::uint32_t>& ignored : {spinLocksOf(events), {}})
        if (std::ranges::none_of(events, &ThreadEvent::races))
            for (std::size_t i = 0; i < events.size(); ++i)
                if (events[i].kind == EventKind::Overtaken)
                    markRacesAround(events, i, ignored);
}

/// Returns whether each event is kept. Of a long stretch, those near a switch, a call or a race are.
std::vector<bool> eventsToKeep(const std::vector<ThreadEvent>& events)
{
    constexpr std::size_t reach = 30;
    std::vector<bool> kept(events.size(), events.size() <= limits::shownThreadEvents);
    for (std::size_t i = 0; i < events.size(); ++i) {
        const bool endsStretch = i + 1 == events.size() || events[i + 1].thread != events[i].thread;
        if (endsStretch || events[i].races || events[i].kind == EventKind::Call)
            for (std::size_t near = i - std::min(i, reach); near < std::min(events.size(), i + reach); ++near)
                kept[near] = true;
    }
    return kept;
}

} // namespace

std::vector<ThreadEvent> buildInterleaving(std::span<const RawThreadEvent> events, const TestInfo& test)
{
    const std::vector<RawThreadEvent> shared = sharedEvents(events);
    std::map<std::uint64_t, std::uint32_t> locations{{0, 0}};
    std::vector<ThreadEvent> all;
    all.reserve(shared.size());
    for (const RawThreadEvent& event : shared) {
        const bool namesLocation =
            event.kind != EventKind::Overtaken && event.knows != RawThreadEvent::Knows::BadAddress;
        all.push_back(
            {.kind = event.kind,
             .thread = event.thread,
             .other = event.other,
             .step = event.step,
             .location = locations.try_emplace(namesLocation ? event.address : 0, locations.size()).first->second,
             .value = eventValueText(event)});
    }
    // A deadlock on locks is explained by who waits.
    if (!all.empty() && all.back().kind != EventKind::WaitsForLock)
        markRaces(all);

    EventPlaces places(shared, test);
    const std::vector<bool> kept = eventsToKeep(all);
    std::vector<ThreadEvent> shown;
    std::uint32_t omitted = 0;
    for (std::size_t i = 0; i < all.size() && shown.size() < limits::shownThreadEvents; ++i) {
        if (!kept[i]) {
            ++omitted;
            continue;
        }
        ThreadEvent& event = shown.emplace_back(std::move(all[i]));
        event.place = places.placeOf(shared[i]);
        event.code = places.codeAt(event.place);
        event.omitted = std::exchange(omitted, 0);
    }
    return shown;
}

} // namespace whittle::engine
