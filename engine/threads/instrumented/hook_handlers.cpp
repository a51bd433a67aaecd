#include "threads/instrumented/hook_handlers.hpp"

#include "execute/forked_child.hpp"
#include "execute/probes.hpp"
#include "threads/instrumented/event_scheduler.hpp"

namespace whittle::engine {
namespace {

constinit thread_local EventScheduler* schedulerOfThread = nullptr;

/// Runs `handle` with the thread's scheduler, and returns whether the thread is still scheduled.
template <class Handle>
[[gnu::always_inline]] inline bool withScheduler(Handle handle)
{
    EventScheduler* scheduler = schedulerOfThread;
    if (!scheduler || inForkedChild != 0 || scheduler->isFree())
        return false;
    const int error = errno;
    schedulerOfThread = nullptr;
    handle(*scheduler);
    schedulerOfThread = scheduler;
    errno = error;
    return !scheduler->isFree();
}

[[gnu::noinline]] bool passBefore(hooks::Op op, const void* address, std::size_t size, std::uintptr_t caller)
{
    const char* frame = static_cast<const char*>(__builtin_frame_address(0));
    return withScheduler([&](EventScheduler& scheduler) { scheduler.before(op, address, size, caller, frame); });
}

bool onBefore(hooks::Op op, const void* address, std::size_t size, std::uintptr_t caller)
{
    if (!schedulerOfThread)
        return false;
    // This puts the SUT's registers on the stack, where the check for a livelock sees them.
    __builtin_unwind_init();
    const bool scheduled = passBefore(op, address, size, caller);
    // A tail call would take them off again.
    __asm__ volatile("" ::: "memory");
    return scheduled;
}

void onAfter(hooks::Op op, const void* address, std::uint64_t value, bool changed)
{
    withScheduler([&](EventScheduler& scheduler) { scheduler.after(op, address, value, changed); });
}

hooks::Waking onBlock(hooks::Op op, const void* address, std::int64_t nanoseconds)
{
    hooks::Waking waking = hooks::Waking::Unscheduled;
    withScheduler([&](EventScheduler& scheduler) { waking = scheduler.block(op, address, nanoseconds); });
    return waking;
}

void onWake(const void* address, int count)
{
    withScheduler([&](EventScheduler& scheduler) { scheduler.wake(address, count); });
}

void onAnySignal(const void* condition, int count)
{
    withScheduler([&](EventScheduler& scheduler) {
        if (!scheduler.isNotifying())
            scheduler.wake(condition, count);
    });
}

/// The parent and the new thread each give it up once.
struct ThreadTicket {
    std::shared_ptr<EventScheduler> scheduler;
    std::uint8_t number = 0;
    std::atomic<int> users = 2;

    void release(int count)
    {
        if (users.fetch_sub(count) == count)
            delete this;
    }
};

void* onAddThread()
{
    ThreadTicket* ticket = nullptr;
    withScheduler([&](EventScheduler& scheduler) {
        if (const std::uint8_t number = scheduler.addThread(); number != 0)
            ticket = new ThreadTicket{.scheduler = scheduler.shared_from_this(), .number = number};
    });
    return ticket;
}

void onThreadMade(void* data, const pthread_t* thread)
{
    auto* ticket = static_cast<ThreadTicket*>(data);
    withScheduler([&](EventScheduler& scheduler) { scheduler.threadMade(ticket->number, thread); });
    const Unscheduled engineCode;
    ticket->release(thread ? 1 : 2);
}

void onThreadBegins(void* data)
{
    auto* ticket = static_cast<ThreadTicket*>(data);
    // The thread's body runs after this has returned, in frames that start a little higher.
    constexpr std::size_t callerFrame = 64;
    ticket->scheduler->threadBegins(ticket->number, static_cast<char*>(__builtin_frame_address(0)) + callerFrame);
    const Unscheduled engineCode;
    ticket->release(1);
}

} // namespace

std::vector<HookedModule> installThreadHandlers()
{
    static constexpr hooks::ThreadHandlers handlers{.before = &onBefore,
                                                    .after = &onAfter,
                                                    .block = &onBlock,
                                                    .wake = &onWake,
                                                    .addThread = &onAddThread,
                                                    .threadMade = &onThreadMade,
                                                    .threadBegins = &onThreadBegins};
    probes.onSignal = &onAnySignal;
    std::vector<HookedModule> modules = findHookedModules(hooks::NoteType::Threads);
    for (const HookedModule& module : modules)
        __atomic_store_n(&static_cast<hooks::ThreadTable*>(module.table)->handlers, &handlers, __ATOMIC_RELEASE);
    return modules;
}

void joinScheduler(EventScheduler* scheduler)
{
    schedulerOfThread = scheduler;
}

void joinSchedulerUntilExit(std::shared_ptr<EventScheduler> scheduler)
{
    struct Membership {
        ~Membership()
        {
            withScheduler([](EventScheduler& own) { own.threadEnds(); });
            schedulerOfThread = nullptr;
        }
        std::shared_ptr<EventScheduler> scheduler;
    };
    // It is the thread's first such variable, and so the last to be destroyed.
    static thread_local const Membership membership{std::move(scheduler)};
    schedulerOfThread = membership.scheduler.get();
}

Unscheduled::Unscheduled() : earlier_(std::exchange(schedulerOfThread, nullptr)) {}

Unscheduled::~Unscheduled()
{
    schedulerOfThread = earlier_;
}

} // namespace whittle::engine
