// Marks for a SUT that lets Whittle choose the order of its threads. Production code can include this header alone.
// Without WHITTLE_MARKS, WHITTLE_YIELD() is nothing and whittle::Mutex is std::mutex.
#pragma once

#include <mutex>

#ifdef WHITTLE_MARKS

#include "abi.h"

// Active marks work in C++17, but a deadlock is unwound by an exception.
#ifndef __cpp_exceptions
#include "sdk/requirements.hpp"
#endif

namespace whittle {

namespace detail {

// It is exported, so that a SUT in a shared library of its own sees the one that the plugin sets.
[[gnu::visibility("default")]] inline thread_local const WhittleScheduler* activeScheduler = nullptr;

inline void yield()
{
    if (const WhittleScheduler* scheduler = activeScheduler)
        scheduler->yield(scheduler->self);
}

/// Thrown to unwind a deadlocked thread, so that the next case can run.
struct Deadlock {};

/// A mutex that lets the scheduler switch threads instead of blocking. With no scheduler it is a plain mutex.
class ScheduledMutex {
public:
    void lock()
    {
        const WhittleScheduler* scheduler = activeScheduler;
        if (!scheduler) {
            mutex_.lock();
            return;
        }
        yield();
        while (!mutex_.try_lock())
            if (scheduler->wait(scheduler->self, this) != WHITTLE_OK)
                throw Deadlock{};
    }

    bool try_lock()
    {
        yield();
        return mutex_.try_lock();
    }

    void unlock()
    {
        mutex_.unlock();
        if (const WhittleScheduler* scheduler = activeScheduler)
            scheduler->released(scheduler->self, this);
    }

private:
    std::mutex mutex_;
};

} // namespace detail

using Mutex = detail::ScheduledMutex;

} // namespace whittle

#define WHITTLE_YIELD() ::whittle::detail::yield()

#else

namespace whittle {
using Mutex = std::mutex;
} // namespace whittle

#define WHITTLE_YIELD() static_cast<void>(0)
#define WHITTLE_MARKS_ARE_INERT

#endif
