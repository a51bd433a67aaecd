#pragma once

#include "threads/branch_scheduler.hpp"
#include "threads/instrumented/event_log.hpp"
#include "threads/instrumented/schedule_policy.hpp"
#include "threads/instrumented/stalls.hpp"
#include "threads/instrumented/turn.hpp"

#include <functional>

namespace whittle::engine {

/// Schedules one attempt at a case in a build with `whittle flags threads`: the thread that runs the case, the
/// branches, and the threads that the SUT starts. They are real threads, and one runs at a time.
///
/// Every access to memory off the thread's own stack, and every operation on a lock, is a numbered point. Without a
/// switch a thread runs until it ends, waits, yields or spins, and then the next by number follows it.
///
/// Only the thread that has the turn touches the members, apart from the atomic ones.
/// A thread of the SUT's may outlive the case, so each of them shares the ownership.
class EventScheduler : public BranchScheduler, public std::enable_shared_from_this<EventScheduler> {
public:
    using Op = hooks::Op;

    struct Options {
        std::unique_ptr<SchedulePolicy> policy;
        /// It must stay as it is until the Scope ends.
        const Conflicts* conflicts = nullptr;
        bool notesAccesses = false;
        std::unique_ptr<EventLog> log{};
        /// The engine's own idle threads, which can wake nobody.
        std::size_t idleThreads = 0;
        /// Decides which rounds of a long loop are worth a switch.
        std::uint64_t salt = 0;
    };

    EventScheduler(Journal& journal, Options options) : journal_(journal), options_(std::move(options)) {}

    /// Makes the calling thread number 0 while it lives. Afterwards, any thread of the SUT's that is left runs freely.
    class Scope {
    public:
        /// The thread's stack below `stackTop` counts as its own.
        Scope(EventScheduler& scheduler, Flags flags, const void* stackTop) : scheduler_(scheduler)
        {
            scheduler.begin(flags, stackTop);
        }
        Scope(const Scope&) = delete;
        ~Scope() { scheduler_.finish(); }

    private:
        EventScheduler& scheduler_;
    };

    /// Runs `work` for each branch on a new thread, and returns once all have ended.
    void runBranches(std::size_t count, const std::function<void(std::size_t)>& work);

    // Read these after the Scope has ended.
    bool ranFreely() const { return ranFreely_; }
    bool sawOwnThreads() const { return nextOwnThread_ > firstOwnThread; }
    const PointCounts& worthwhilePoints() const { return worthwhilePoints_; }
    std::vector<Access> takeAccesses() { return std::move(accesses_); }

    const WhittleScheduler* tableFor(std::size_t) const override { return nullptr; }
    void enter(std::size_t branch, Flags flags) override;
    void beforeCall(std::size_t branch, std::size_t position, StepId id, std::uint32_t number) override;
    void leave(std::size_t) override {}

    // These implement hooks::ThreadHandlers for the thread that has the turn.
    // `frame` is the lowest address of its stack that is not the scheduler's.
    void before(Op op, const void* address, std::size_t size, std::uintptr_t caller, const char* frame);
    void after(Op op, const void* address, std::uint64_t value, bool changed);
    hooks::Waking block(Op op, const void* address, std::int64_t nanoseconds);
    void wake(const void* address, int count);
    /// Returns the number of a thread that the SUT is about to start, or 0 if it is not to be scheduled.
    std::uint8_t addThread();
    void threadMade(std::uint8_t number, const pthread_t* thread);
    /// The new thread calls this, and gets its first turn.
    void threadBegins(std::uint8_t number, const void* stackTop);
    void threadEnds();

    bool isFree() const { return isFree_.load(std::memory_order_acquire); }
    /// Returns true from just before the running thread signals a condition variable until the hook has woken it.
    bool isNotifying() const { return isNotifying_; }

private:
    using Clock = std::chrono::steady_clock;
    using ThreadSet = std::uint32_t;

    struct Thread {
        Turn turn;
        std::atomic<pid_t> id = 0;
        std::atomic<bool> hasEnded = false;
        pthread_t handle{};
        const char* stackTop = nullptr;
        Flags flags;
        /// Where the thread is, in the terms of a Switch, and the number of that step.
        Switch at;
        std::uint32_t stepNumber = 0;
        /// The locks that it holds, and the statics that it is initialising.
        std::vector<const void*> held;
        std::uint64_t lockBits = 0;
        SpinDetector spin;
        /// How often the current call has come to each instruction. Instructions may share a count.
        std::array<std::uint16_t, 256> visits{};

        // These describe the wait of a thread that cannot run.
        Op waitOp = Op::Lock;
        const void* awaited = nullptr;
        std::uint64_t waitingSince = 0;
        std::optional<Clock::time_point> deadline;
        bool timedOut = false;
    };

    void begin(Flags flags, const void* stackTop);
    void finish();

    std::uint8_t running() const { return running_.load(std::memory_order_relaxed); }
    Thread& self() { return threads_[running()]; }
    ThreadSet runnable() const { return runnable_.load(std::memory_order_relaxed); }
    void setRunnable(std::size_t thread, bool canRun);
    ThreadSet spinners() const;
    /// Returns whether the running thread is in the user's action, where its points are numbered.
    bool isInAction();
    /// Notes the access, and returns whether a switch before it can matter.
    bool isWorthwhile(Op op, const void* address, std::uintptr_t caller, const char* frame);
    void noteChange();
    void hold(const void* lock, bool holds);
    std::optional<std::uint8_t> holderOf(const void* lock) const;
    void finishSpecialOp(Op op, const void* address);
    void logEvent(ThreadEvent::Kind kind, const void* address = nullptr, std::size_t size = 0, std::uint8_t other = 0);

    /// Asks the policy, and stores the switch if it makes one. `usual` is the thread that runs next without one.
    std::uint8_t passPoint(std::uint8_t usual, bool isWorthwhile);
    /// Returns the thread that follows the running one, or that one itself if there is no other.
    std::uint8_t nextInTurn() const;
    void handOver(std::uint8_t next);
    /// Passes the turn on from a thread that waits or has ended.
    void leaveTurn();
    void awaitTurn(std::uint8_t number);
    void wakeOverdue();
    /// Finds a thread to run when none can. Returns false if the threads now run freely.
    bool reviveAThread();
    void checkForLivelock(const char* frame);
    /// Reports a deadlock or a livelock, unless a thread that is not scheduled may still end it.
    void stall();
    void runFreely();

    Journal& journal_;
    Options options_;
    std::array<Thread, limits::scheduledThreads> threads_;
    std::atomic<std::uint8_t> running_ = 0;
    std::atomic<ThreadSet> runnable_ = 0;
    ThreadSet alive_ = 0;
    std::uint8_t nextOwnThread_ = firstOwnThread;

    /// Waiting threads watch this, to notice when the running one is stuck in code that is not instrumented.
    std::atomic<std::uint64_t> heartbeat_ = 0;
    std::atomic<bool> isSleeping_ = false;
    std::atomic<bool> isFree_ = false;
    std::atomic<bool> ranFreely_ = false;
    bool isNotifying_ = false;

    /// `changes_` counts the changes of values, and `version_` also the releases of locks.
    std::uint64_t changes_ = 1;
    std::uint64_t version_ = 1;
    std::uint64_t retriedAt_ = 0;
    std::uint64_t spinsSinceChange_ = 0;
    std::optional<Clock::time_point> stuckSince_;
    /// For how many points the running thread has kept its turn.
    std::uint32_t streak_ = 0;
    bool sawTryLock_ = false;

    std::vector<Access> accesses_;
    PointCounts worthwhilePoints_{};
};

} // namespace whittle::engine
