// The linker's --wrap sends an instrumented module's mutexes, condition variables and semaphores here.
// Each really takes its lock, so the threads can go on freely at any moment.
#include "hooks/thread_hooks.hpp"

#include <semaphore.h>

using namespace whittle::hooks;

// NOLINTBEGIN(readability-identifier-naming, bugprone-macro-parentheses): the linker's names

/// Declares the real function, and begins the definition of its hook.
#define WHITTLE_WRAP(name, ...)                                                                                        \
    extern "C" int __real_##name(__VA_ARGS__);                                                                         \
    extern "C" int __wrap_##name(__VA_ARGS__)

namespace {

/// A timed lock with this deadline does not wait. Unlike a try, it tells a thread that it holds the lock itself.
constexpr timespec longAgo{};

template <class Attempt>
int tryToAcquire(const volatile void* lock, std::uintptr_t caller, Attempt attempt)
{
    const bool scheduled = before(Op::TryLock, lock, caller);
    const int result = attempt();
    if (scheduled)
        scheduler()->after(Op::TryLock, const_cast<const void*>(lock), 0, result == 0);
    return result;
}

} // namespace

/// The four ways to take one kind of lock.
#define WHITTLE_LOCK_HOOKS(Lock, family, way, op)                                                                      \
    WHITTLE_WRAP(family##_timed##way, Lock* lock, const timespec* time)                                                \
    {                                                                                                                  \
        return acquire(                                                                                                \
            op, lock, WHITTLE_CALLER, {time}, [=] { return __real_##family##_timed##way(lock, &longAgo); },            \
            [=] { return __real_##family##_timed##way(lock, time); });                                                 \
    }                                                                                                                  \
    WHITTLE_WRAP(family##_clock##way, Lock* lock, clockid_t clock, const timespec* time)                               \
    {                                                                                                                  \
        return acquire(                                                                                                \
            op, lock, WHITTLE_CALLER, {time, clock}, [=] { return __real_##family##_timed##way(lock, &longAgo); },     \
            [=] { return __real_##family##_clock##way(lock, clock, time); });                                          \
    }                                                                                                                  \
    WHITTLE_WRAP(family##_##way, Lock* lock)                                                                           \
    {                                                                                                                  \
        return acquire(                                                                                                \
            op, lock, WHITTLE_CALLER, {}, [=] { return __real_##family##_timed##way(lock, &longAgo); },                \
            [=] { return __real_##family##_##way(lock); });                                                            \
    }                                                                                                                  \
    WHITTLE_WRAP(family##_try##way, Lock* lock)                                                                        \
    {                                                                                                                  \
        return tryToAcquire(lock, WHITTLE_CALLER, [=] { return __real_##family##_try##way(lock); });                   \
    }

#define WHITTLE_RELEASE_HOOK(name, Object, op, count)                                                                  \
    WHITTLE_WRAP(name, Object* object)                                                                                 \
    {                                                                                                                  \
        return release(op, object, WHITTLE_CALLER, count, [=] { return __real_##name(object); });                      \
    }

WHITTLE_LOCK_HOOKS(pthread_mutex_t, pthread_mutex, lock, Op::Lock)
WHITTLE_LOCK_HOOKS(pthread_rwlock_t, pthread_rwlock, wrlock, Op::Lock)
WHITTLE_LOCK_HOOKS(pthread_rwlock_t, pthread_rwlock, rdlock, Op::LockShared)

WHITTLE_RELEASE_HOOK(pthread_mutex_unlock, pthread_mutex_t, Op::Unlock, INT_MAX)
WHITTLE_RELEASE_HOOK(pthread_rwlock_unlock, pthread_rwlock_t, Op::Unlock, INT_MAX)
WHITTLE_RELEASE_HOOK(pthread_spin_unlock, pthread_spinlock_t, Op::Unlock, INT_MAX)
WHITTLE_RELEASE_HOOK(pthread_cond_signal, pthread_cond_t, Op::Notify, 1)
WHITTLE_RELEASE_HOOK(pthread_cond_broadcast, pthread_cond_t, Op::Notify, INT_MAX)
WHITTLE_RELEASE_HOOK(sem_post, sem_t, Op::Notify, INT_MAX)

WHITTLE_WRAP(pthread_spin_trylock, pthread_spinlock_t* lock)
{
    return tryToAcquire(lock, WHITTLE_CALLER, [=] { return __real_pthread_spin_trylock(lock); });
}

WHITTLE_WRAP(pthread_spin_lock, pthread_spinlock_t* lock)
{
    return acquire(
        Op::Lock, lock, WHITTLE_CALLER, {}, [=] { return __real_pthread_spin_trylock(lock); },
        [=] { return __real_pthread_spin_lock(lock); });
}

WHITTLE_WRAP(sem_trywait, sem_t* semaphore)
{
    const bool scheduled = before(Op::WaitForValue, semaphore, WHITTLE_CALLER);
    const int result = __real_sem_trywait(semaphore);
    if (scheduled)
        scheduler()->after(Op::WaitForValue, semaphore, 0, result == 0);
    return result;
}

WHITTLE_WRAP(sem_clockwait, sem_t* semaphore, clockid_t clock, const timespec* time)
{
    return acquire(
        Op::WaitForValue, semaphore, WHITTLE_CALLER, {time, clock},
        [=] { return __real_sem_trywait(semaphore) == 0 ? 0 : EBUSY; },
        [=] { return __real_sem_clockwait(semaphore, clock, time); });
}

WHITTLE_WRAP(sem_timedwait, sem_t* semaphore, const timespec* time)
{
    return __wrap_sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

WHITTLE_WRAP(sem_wait, sem_t* semaphore)
{
    return acquire(
        Op::WaitForValue, semaphore, WHITTLE_CALLER, {}, [=] { return __real_sem_trywait(semaphore) == 0 ? 0 : EBUSY; },
        [=] { return __real_sem_wait(semaphore); });
}

WHITTLE_WRAP(pthread_cond_wait, pthread_cond_t* condition, pthread_mutex_t* mutex)
{
    if (!before(Op::Wait, condition, WHITTLE_CALLER))
        return __real_pthread_cond_wait(condition, mutex);
    return waitOnCondition(condition, mutex, WHITTLE_CALLER, {});
}

WHITTLE_WRAP(pthread_cond_clockwait, pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
             const timespec* time)
{
    if (!before(Op::Wait, condition, WHITTLE_CALLER))
        return __real_pthread_cond_clockwait(condition, mutex, clock, time);
    return waitOnCondition(condition, mutex, WHITTLE_CALLER, {time, clock});
}

WHITTLE_WRAP(pthread_cond_timedwait, pthread_cond_t* condition, pthread_mutex_t* mutex, const timespec* time)
{
    if (!before(Op::Wait, condition, WHITTLE_CALLER))
        return __real_pthread_cond_timedwait(condition, mutex, time);
    // The variable's clock cannot be asked for. The monotonic one counts from the boot, and so is decades behind.
    constexpr time_t year2001 = 1'000'000'000;
    return waitOnCondition(condition, mutex, WHITTLE_CALLER,
                           {time, time->tv_sec < year2001 ? CLOCK_MONOTONIC : CLOCK_REALTIME});
}

/// If the threads begin to run freely meanwhile, this returns as a spurious wake-up does.
int whittle::hooks::waitOnCondition(pthread_cond_t* condition, pthread_mutex_t* mutex, std::uintptr_t caller,
                                    Deadline deadline)
{
    if (const int error = __real_pthread_mutex_unlock(mutex); error != 0)
        return error;
    scheduler()->after(Op::Unlock, mutex, 0, true);
    scheduler()->wake(mutex, INT_MAX);
    const Waking waking = scheduler()->block(Op::Wait, condition, deadline.nanosecondsLeft());
    acquire(
        Op::Lock, mutex, caller, {}, [=] { return __real_pthread_mutex_timedlock(mutex, &longAgo); },
        [=] { return __real_pthread_mutex_lock(mutex); });
    return waking == Waking::TimedOut ? ETIMEDOUT : 0;
}

// NOLINTEND(readability-identifier-naming, bugprone-macro-parentheses)
