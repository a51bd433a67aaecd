#pragma once

#include "core/limits.hpp"

#include <array>
#include <atomic>
#include <cstdint>
#include <whittle/abi.h>

namespace whittle::engine {

/// The first WHITTLE_CHECK that failed in a case. It is written before the check throws, into the journal's shared
/// memory, so it counts even if the exception is swallowed, ends the process, or is thrown in a forked child.
struct CheckRecord {
    /// A check is Pending until the instance has made it the case's violation, and Taken from then on.
    enum class State : std::uint32_t { Empty, Writing, Pending, Taken };
    /// Where the check failed. Whittle runs its own threads; the SUT starts the others.
    enum class Source : std::uint8_t { OwnThread, OtherThread, ForkedChild };

    /// What was running. The members are those of the Journal.
    struct Position {
        std::uint32_t phase;
        std::uint32_t check;
        std::uint32_t step;
        std::uint8_t inBranches;
    };

    struct Text {
        std::uint32_t size;
        std::array<char, limits::stepOutputBytes> bytes;
    };

    /// Records the check unless another is recorded already. Any thread or process may call it. It does not allocate.
    void write(const WhittleFault& fault, Position at, Source from) noexcept;
    /// Returns the recorded check. Its texts point into this record.
    WhittleFault read() const;

    bool pending() const { return state.load(std::memory_order_acquire) == State::Pending; }
    bool taken() const { return state.load(std::memory_order_acquire) == State::Taken; }
    /// A pending check stays. It comes from a thread that outlived its case, and counts against the next one.
    void forgetTaken()
    {
        if (taken())
            state = State::Empty;
    }

    std::atomic<State> state;
    /// Set for good by any check that fails on another thread, since its exception may yet end the process.
    std::atomic<std::uint8_t> failedOnOtherThread;
    Source source;
    std::uint8_t multithreaded;
    Position position;
    std::uint32_t line;
    Text file;
    Text message;
    Text expected;
    Text actual;
};

/// Returns a line about the last check that was recorded in this process, or an empty string.
/// A signal handler may call it.
const char* lastFailedCheckNote();
void clearLastFailedCheckNote();

} // namespace whittle::engine
