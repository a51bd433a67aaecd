// The linker's --wrap sends here an instrumented module's calls that start, join, pause or wake threads.
#include "hooks/thread_hooks.hpp"

#include <cstdlib>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

using namespace whittle::hooks;

// NOLINTBEGIN(readability-identifier-naming): the linker's names
extern "C" {

int __real_pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*body)(void*), void* argument);
int __real_pthread_join(pthread_t thread, void** result);
int __real_sched_yield();
int __real_nanosleep(const timespec* duration, timespec* rest);
int __real_usleep(useconds_t microseconds);
time_t __real_time(time_t* result);
long __real_syscall(long number, ...);

int __wrap_pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*body)(void*), void* argument)
{
    return startThread(thread, attributes, body, argument, WHITTLE_CALLER);
}

int __wrap_pthread_join(pthread_t thread, void** result)
{
    before(Op::Join, reinterpret_cast<void*>(thread), WHITTLE_CALLER); // NOLINT(performance-no-int-to-ptr)
    return __real_pthread_join(thread, result);
}

int __wrap_sched_yield()
{
    return before(Op::Yield, nullptr, WHITTLE_CALLER) ? 0 : __real_sched_yield();
}

int __wrap_nanosleep(const timespec* duration, timespec* rest)
{
    const bool slept = before(Op::Sleep, nullptr, WHITTLE_CALLER) && nanosecondsOf(*duration) >= 0 &&
                       scheduler()->block(Op::Sleep, nullptr, nanosecondsOf(*duration)) == Waking::TimedOut;
    return slept ? 0 : __real_nanosleep(duration, rest);
}

int __wrap_usleep(useconds_t microseconds)
{
    const bool slept = before(Op::Sleep, nullptr, WHITTLE_CALLER) &&
                       scheduler()->block(Op::Sleep, nullptr, std::int64_t{microseconds} * 1000) == Waking::TimedOut;
    return slept ? 0 : __real_usleep(microseconds);
}

/// A loop that waits for the next second looks the same each time round, and is no livelock.
time_t __wrap_time(time_t* result)
{
    before(Op::ReadClock, nullptr, WHITTLE_CALLER);
    return __real_time(result);
}

/// std::atomic's wait and notify, and the standard semaphores, latches and barriers, call the futex through this.
long __wrap_syscall(long number, unsigned* word, long operation, long value, const timespec* time, long other,
                    long bits)
{
    const auto real = [=] { return __real_syscall(number, word, operation, value, time, other, bits); };
    const int command = static_cast<int>(operation) & FUTEX_CMD_MASK;
    if (number != SYS_futex)
        return real();

    if (command != FUTEX_WAIT && command != FUTEX_WAIT_BITSET) {
        long woken = 0;
        release(Op::Notify, word, WHITTLE_CALLER, command == FUTEX_WAKE ? static_cast<int>(value) : INT_MAX, [&] {
            woken = real();
            return 0;
        });
        return woken;
    }

    if (!before(Op::WaitForValue, word, WHITTLE_CALLER))
        return real();
    const Deadline deadline{time, (operation & FUTEX_CLOCK_REALTIME) != 0 ? CLOCK_REALTIME : CLOCK_MONOTONIC};
    const int error = waitForValue(word, static_cast<unsigned>(value),
                                   time && command == FUTEX_WAIT ? nanosecondsOf(*time) : deadline.nanosecondsLeft());
    if (error != 0)
        errno = error;
    return error == 0 ? 0 : -1;
}

} // extern "C"
// NOLINTEND(readability-identifier-naming)

int whittle::hooks::startThread(pthread_t* thread, const pthread_attr_t* attributes, void* (*body)(void*),
                                void* argument, std::uintptr_t caller)
{
    struct Start {
        void* (*body)(void*);
        void* argument;
        void* ticket;
    };
    auto* start = before(Op::Start, nullptr, caller) ? static_cast<Start*>(std::malloc(sizeof(Start))) : nullptr;
    void* ticket = start ? scheduler()->addThread() : nullptr;
    if (!ticket) {
        std::free(start);
        return __real_pthread_create(thread, attributes, body, argument);
    }

    *start = {.body = body, .argument = argument, .ticket = ticket};
    const auto begin = [](void* data) {
        const Start own = *static_cast<Start*>(data);
        scheduler()->threadBegins(own.ticket);
        std::free(data);
        return own.body(own.argument);
    };
    const int error = __real_pthread_create(thread, attributes, begin, start);
    scheduler()->threadMade(ticket, error == 0 ? thread : nullptr);
    if (error != 0)
        std::free(start);
    return error;
}
