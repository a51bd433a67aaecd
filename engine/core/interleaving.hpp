#pragma once

#include "core/coverage/site.hpp"
#include "core/violation.hpp"

#include <array>

namespace whittle::engine {

/// One thing that a scheduled thread did.
struct ThreadEvent {
    enum class Kind : std::uint8_t {
        Call,
        Read,
        Write,
        Lock,
        Unlock,
        /// It tried a lock that was taken.
        Refused,
        Notify,
        /// It started thread `other`.
        Start,
        // The turn passes to another thread with each of the rest.
        /// The schedule let thread `other` take over, just before this thread's next access.
        Overtaken,
        /// It waits for a lock that thread `other` holds.
        WaitsForLock,
        WaitsForThread,
        WaitsForSignal,
        Sleeps,
        /// It reads the same values over and over.
        Spins
    };

    Kind kind = Kind::Call;
    std::uint8_t thread = 0;
    std::uint8_t other = 0;
    /// The number of the step that the thread is in. It is 0 on a thread of the SUT's own, and outside the steps.
    std::uint32_t step = 0;
    /// Each address has its own number, from 1. It is 0 if the event has no address.
    std::uint32_t location = 0;
    /// What was read or written. It is empty if that is not known.
    std::string value{};
    /// The innermost line of the user's code, and its text.
    Place place{};
    std::string code{};
    /// Set on the accesses on either side of a switch that touch the same location.
    bool races = false;
    /// How many events of the same thread were left out just before this one, from a very long stretch.
    std::uint32_t omitted = 0;
    friend bool operator==(const ThreadEvent&, const ThreadEvent&) = default;
};

/// A ThreadEvent as the worker writes it to the journal.
struct RawThreadEvent {
    enum class Knows : std::uint8_t { Nothing, Value, BadAddress };

    std::uint64_t address = 0;
    std::uint64_t value = 0;
    /// The return addresses in instrumented modules, the innermost first. They refer to TestInfo::scheduledModules.
    std::array<Site, 10> stack{};
    std::uint32_t step = 0;
    ThreadEvent::Kind kind = ThreadEvent::Kind::Call;
    std::uint8_t thread = 0;
    std::uint8_t other = 0;
    std::uint8_t size = 0;
    Knows knows = Knows::Nothing;
};

} // namespace whittle::engine
