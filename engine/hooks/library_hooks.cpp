// The parts of <thread>, <condition_variable> and <future>, and the guards of statics, that lie inside libstdc++.
// The hooks of the C functions do not reach there. pthread_once is here too, because an exception may pass through it.
#include "hooks/thread_hooks.hpp"

#include <chrono>
#include <condition_variable>
#include <memory>
#include <system_error>

/// Declares `real` and `hook` for a symbol, and begins the definition of the hook.
#define WHITTLE_WRAP_SYMBOL(symbol, Result, real, hook, ...)                                                           \
    Result real(__VA_ARGS__) __asm__("__real_" symbol);                                                                \
    Result hook(__VA_ARGS__) __asm__("__wrap_" symbol);                                                                \
    Result hook(__VA_ARGS__)

namespace whittle::hooks {

/// This has the layout of std::thread::_State, which is not public.
struct ThreadBody {
    ThreadBody(const ThreadBody&) = delete;
    virtual ~ThreadBody() = 0;
    virtual void run() = 0;
};

// A std::thread holds nothing but its pthread_t.
WHITTLE_WRAP_SYMBOL("_ZNSt6thread15_M_start_threadESt10unique_ptrINS_6_StateESt14default_deleteIS1_EEPFvvE", void,
                    realStart, hookStart, pthread_t* thread, std::unique_ptr<ThreadBody> body, void (*)())
{
    const auto run = [](void* owned) -> void* {
        std::unique_ptr<ThreadBody>(static_cast<ThreadBody*>(owned))->run();
        return nullptr;
    };
    if (const int error = startThread(thread, nullptr, run, body.get(), WHITTLE_CALLER); error != 0)
        throw std::system_error(error, std::generic_category());
    static_cast<void>(body.release()); // NOLINT(bugprone-unused-return-value): the new thread owns it
}

WHITTLE_WRAP_SYMBOL("_ZNSt6thread4joinEv", void, realJoin, hookJoin, pthread_t* thread)
{
    before(Op::Join, reinterpret_cast<void*>(*thread), WHITTLE_CALLER); // NOLINT(performance-no-int-to-ptr)
    realJoin(thread);
}

WHITTLE_WRAP_SYMBOL("_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE", void, realWait, hookWait,
                    std::condition_variable* condition, std::unique_lock<std::mutex>& lock)
{
    if (before(Op::Wait, condition->native_handle(), WHITTLE_CALLER))
        waitOnCondition(condition->native_handle(), lock.mutex()->native_handle(), WHITTLE_CALLER, {});
    else
        realWait(condition, lock);
}

WHITTLE_WRAP_SYMBOL("_ZNSt18condition_variable10notify_oneEv", void, realNotifyOne, hookNotifyOne,
                    std::condition_variable* condition)
{
    release(Op::Notify, condition->native_handle(), WHITTLE_CALLER, 1, [=] { return realNotifyOne(condition), 0; });
}

WHITTLE_WRAP_SYMBOL("_ZNSt18condition_variable10notify_allEv", void, realNotifyAll, hookNotifyAll,
                    std::condition_variable* condition)
{
    release(Op::Notify, condition->native_handle(), WHITTLE_CALLER, INT_MAX,
            [=] { return realNotifyAll(condition), 0; });
}

#define WHITTLE_FUTURE_HOOK(name, real, hook, clock)                                                                   \
    WHITTLE_WRAP_SYMBOL("_ZNSt28__atomic_futex_unsigned_base" name                                                     \
                        "EPjjbNSt6chrono8durationIlSt5ratioILl1ELl1EEEENS2_IlS3_ILl1ELl1000000000EEEE",                \
                        bool, real, hook, void* self, unsigned* word, unsigned expected, bool isTimed,                 \
                        std::chrono::seconds seconds, std::chrono::nanoseconds nanoseconds)                            \
    {                                                                                                                  \
        if (!before(Op::WaitForValue, word, WHITTLE_CALLER))                                                           \
            return real(self, word, expected, isTimed, seconds, nanoseconds);                                          \
        const timespec time{.tv_sec = seconds.count(), .tv_nsec = nanoseconds.count()};                                \
        return waitForValue(word, expected, Deadline{isTimed ? &time : nullptr, clock}.nanosecondsLeft()) !=           \
               ETIMEDOUT;                                                                                              \
    }

WHITTLE_FUTURE_HOOK("19_M_futex_wait_until", realFutureWait, hookFutureWait, CLOCK_REALTIME)
WHITTLE_FUTURE_HOOK("26_M_futex_wait_until_steady", realSteadyWait, hookSteadyWait, CLOCK_MONOTONIC)

WHITTLE_WRAP_SYMBOL("_ZNSt28__atomic_futex_unsigned_base19_M_futex_notify_allEPj", void, realFutureNotify,
                    hookFutureNotify, unsigned* word)
{
    release(Op::Notify, word, WHITTLE_CALLER, INT_MAX, [=] { return realFutureNotify(word), 0; });
}

WHITTLE_WRAP_SYMBOL("__cxa_guard_acquire", int, realAcquire, hookAcquire, void* guard)
{
    before(Op::BeginOnce, guard, WHITTLE_CALLER);
    const int mustInitialise = realAcquire(guard);
    if (mustInitialise == 0)
        before(Op::EndOnce, guard, WHITTLE_CALLER);
    return mustInitialise;
}

WHITTLE_WRAP_SYMBOL("__cxa_guard_release", void, realRelease, hookRelease, void* guard)
{
    realRelease(guard);
    before(Op::EndOnce, guard, WHITTLE_CALLER);
}

WHITTLE_WRAP_SYMBOL("__cxa_guard_abort", void, realAbort, hookAbort, void* guard)
{
    realAbort(guard);
    before(Op::EndOnce, guard, WHITTLE_CALLER);
}

WHITTLE_WRAP_SYMBOL("pthread_once", int, realOnce, hookOnce, pthread_once_t* flag, void (*initialise)())
{
    struct Ending {
        ~Ending() { before(Op::EndOnce, flag, caller); }
        pthread_once_t* flag;
        std::uintptr_t caller;
    };
    before(Op::BeginOnce, flag, WHITTLE_CALLER);
    const Ending ending{.flag = flag, .caller = WHITTLE_CALLER};
    return realOnce(flag, initialise);
}

} // namespace whittle::hooks
