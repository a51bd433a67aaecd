// What the hooks of `whittle flags threads` share. On a thread that is not scheduled, each does just what it replaces.
#pragma once

#include "hooks/hook_tables.hpp"

#include <cerrno>
#include <climits>
#include <ctime>

namespace whittle::hooks {

inline const ThreadHandlers* scheduler()
{
    return current(whittleThreadTable.handlers);
}

[[gnu::always_inline]] inline bool before(Op op, const volatile void* address, std::uintptr_t caller,
                                          std::size_t size = 0)
{
    const ThreadHandlers* handlers = scheduler();
    return handlers && handlers->before(op, const_cast<const void*>(address), size, caller);
}

constexpr std::int64_t nanosecondsOf(const timespec& time)
{
    constexpr std::int64_t century = 3'000'000'000;
    return time.tv_sec > century ? noTimeout : time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

/// The end of a wait.
struct Deadline {
    /// With null, the wait has no end.
    const timespec* time = nullptr;
    clockid_t clock = CLOCK_REALTIME;

    std::int64_t nanosecondsLeft() const
    {
        timespec now{};
        if (!time || nanosecondsOf(*time) == noTimeout || clock_gettime(clock, &now) != 0)
            return noTimeout;
        const std::int64_t left = nanosecondsOf(*time) - nanosecondsOf(now);
        return left > 0 ? left : 0;
    }
};

/// Takes a lock or a semaphore without ever blocking the thread that has the turn.
/// `attempt` does not wait, and gives ETIMEDOUT or EBUSY if it would have to. `wait` is the call that the hook
/// replaces.
template <class Attempt, class Wait>
int acquire(Op op, const volatile void* object, std::uintptr_t caller, Deadline deadline, Attempt attempt, Wait wait)
{
    const void* address = const_cast<const void*>(object);
    if (!before(op, address, caller))
        return wait();
    int result = attempt();
    while (result == ETIMEDOUT || result == EBUSY) {
        if (scheduler()->block(op, address, deadline.nanosecondsLeft()) != Waking::Woken) {
            result = wait();
            break;
        }
        result = attempt();
    }
    scheduler()->after(op, address, 0, result == 0);
    return result;
}

/// Runs `action`, which returns 0 on success, and then wakes up to `count` threads that wait for the object.
template <class Action>
int release(Op op, const volatile void* object, std::uintptr_t caller, int count, Action action)
{
    const void* address = const_cast<const void*>(object);
    const bool scheduled = before(op, address, caller);
    const int result = action();
    if (scheduled) {
        scheduler()->after(op, address, 0, result == 0);
        scheduler()->wake(address, count);
    }
    return result;
}

/// Works as FUTEX_WAIT does, on a scheduled thread. Returns 0, EAGAIN or ETIMEDOUT.
inline int waitForValue(const unsigned* word, unsigned expected, std::int64_t nanoseconds)
{
    if (__atomic_load_n(word, __ATOMIC_SEQ_CST) != expected)
        return EAGAIN;
    return scheduler()->block(Op::WaitForValue, word, nanoseconds) == Waking::TimedOut ? ETIMEDOUT : 0;
}

// These two serve both the C functions and libstdc++'s.
int waitOnCondition(pthread_cond_t* condition, pthread_mutex_t* mutex, std::uintptr_t caller, Deadline deadline);
int startThread(pthread_t* thread, const pthread_attr_t* attributes, void* (*body)(void*), void* argument,
                std::uintptr_t caller);

} // namespace whittle::hooks
