// How instrumented code reaches the engine. Each instrumented library or program has its own copy of the hooks, which
// pass every event on through a table of function pointers. An ELF note leads to the table, so the engine finds it in
// any loaded module, and nothing has to be exported.
//
// The hooks are compiled into users' plugins, so these tables are a released interface. They may grow at their ends.
#pragma once

#include <cstddef>
#include <cstdint>
#include <pthread.h>

/// Adds a note of this type whose content is the distance from itself to `table`, as 32 bits.
#define WHITTLE_HOOK_NOTE(type, table)                                                                                 \
    __asm__(".pushsection .note.whittle,\"a\",%note\n.balign 4\n.long 8, 4, " #type "\n.asciz \"Whittle\"\n"           \
            ".long " #table " - .\n.popsection")

/// The address to which the current hook returns.
#define WHITTLE_CALLER reinterpret_cast<std::uintptr_t>(__builtin_return_address(0))

namespace whittle::hooks {

enum class NoteType : std::uint32_t { Coverage = 1, Threads = 2 };

/// The low four bits of a comparison's flags give the width of its operands in bytes.
enum ComparisonFlags : std::uint32_t { WidthMask = 15, LeftIsConstant = 16, Reals = 32 };

/// The two operands of a function such as memcmp. A text that ends at a zero byte is given without it.
struct ComparedTexts {
    const char* left;
    std::size_t leftSize;
    const char* right;
    std::size_t rightSize;
    bool equal;
};

/// The hooks measure no more of a text than this.
constexpr std::size_t longestText = 256;

/// Any of these may be null. `caller` is the address just after the call of the hook.
struct CoverageHandlers {
    void (*block)(std::uintptr_t caller);
    /// Reals come as the bits of doubles.
    void (*numbers)(std::uintptr_t caller, std::uint64_t left, std::uint64_t right, std::uint32_t flags);
    /// `cases` holds their count, their width in bits, and then each value.
    void (*switched)(std::uintptr_t caller, std::uint64_t value, const std::uint64_t* cases);
    void (*texts)(std::uintptr_t caller, const ComparedTexts& texts);
};

struct CoverageTable {
    std::size_t size;
    /// The function that each block of the module calls.
    void (*blockHook)();
    /// The blocks that ran before the engine set `handlers`, as distances from `blockHook`. An unused entry is 0.
    const std::int32_t* earlyBlocks;
    std::size_t earlyBlockCount;
    CoverageHandlers handlers;
};

/// What a thread is about to do. The numbers are part of the interface.
enum class Op : std::uint32_t {
    Read,
    Write,
    AtomicRead,
    AtomicWrite,
    AtomicUpdate,
    Lock,
    LockShared,
    TryLock,
    Unlock,
    /// On a condition variable.
    Wait,
    /// On a semaphore or a futex, whose value says whether the wait is over.
    WaitForValue,
    Notify,
    Yield,
    Sleep,
    Start,
    /// The address is the pthread_t. `before` returns once that thread has ended.
    Join,
    /// Of a static or a once_flag. `before` returns once no other thread is initialising it.
    BeginOnce,
    EndOnce,
    ReadClock
};

enum class Waking : std::uint32_t {
    Woken,
    /// The time has really passed.
    TimedOut,
    /// The threads run freely from now on.
    Unscheduled
};

constexpr std::int64_t noTimeout = -1;

struct ThreadHandlers {
    /// May let other threads run first. Returns false if this thread is not scheduled, and the next two do not apply.
    bool (*before)(Op op, const void* address, std::size_t size, std::uintptr_t caller);
    /// `changed` says whether an atomic has a new value, or a lock was taken.
    void (*after)(Op op, const void* address, std::uint64_t value, bool changed);
    /// Lets other threads run until one wakes this address.
    Waking (*block)(Op op, const void* address, std::int64_t nanoseconds);
    void (*wake)(const void* address, int count);
    /// Returns a ticket for a thread that is about to be made, or null if it is not to be scheduled.
    void* (*addThread)();
    /// The parent calls this with the new thread, or with null if there is none.
    void (*threadMade)(void* ticket, const pthread_t* thread);
    /// The new thread calls this first.
    void (*threadBegins)(void* ticket);
};

struct ThreadTable {
    std::size_t size;
    /// It is null until the engine first schedules a case.
    const ThreadHandlers* handlers;
};

/// The engine changes a handler while other threads may be reading it.
template <class Handler>
Handler current(const Handler& handler)
{
    return __atomic_load_n(&handler, __ATOMIC_RELAXED);
}

} // namespace whittle::hooks

extern "C" [[gnu::visibility("hidden")]] whittle::hooks::CoverageTable whittleCoverageTable;
extern "C" [[gnu::visibility("hidden")]] whittle::hooks::ThreadTable whittleThreadTable;
