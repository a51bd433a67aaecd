#pragma once

#include "core/trace.hpp"

/// Words and folds an interleaving, for the terminal, the exports and the window. All texts are `printable`.
namespace whittle::engine {

/// Returns "thread 2", "the main thread" or "the SUT's thread 1".
std::string threadName(std::uint8_t thread);

/// Returns text like "reads A = 3", with no thread and no place. A call reads like "3  pop() -> 5".
std::string eventText(const ThreadEvent& event, const Trace& trace, const RefNames& names);

/// One event, or a stretch of one thread's events with no switch and no race in it.
struct InterleavingPart {
    std::size_t first = 0;
    std::size_t count = 1;
    /// The events of the stretch that the trace does not hold.
    std::size_t omitted = 0;
};

std::vector<InterleavingPart> foldInterleaving(const std::vector<ThreadEvent>& events);
std::string foldText(const InterleavingPart& part);

/// Returns the threads that have an event, in order.
std::vector<std::uint8_t> threadsOf(const std::vector<ThreadEvent>& events);

/// Returns a line for each part, with the threads indented as columns.
std::vector<std::string> interleavingLines(const Trace& trace, const RefNames& names);

/// Says which lines race, and in which order they ran. Returns an empty string if none was marked.
std::string raceText(const std::vector<ThreadEvent>& events);

} // namespace whittle::engine
