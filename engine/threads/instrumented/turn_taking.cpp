// The part of EventScheduler that passes the turn from thread to thread.
#include "threads/instrumented/event_scheduler.hpp"

#include <bit>
#include <thread>

namespace whittle::engine {

void EventScheduler::setRunnable(std::size_t thread, bool canRun)
{
    runnable_.store(canRun ? runnable() | 1U << thread : runnable() & ~(1U << thread), std::memory_order_relaxed);
}

EventScheduler::ThreadSet EventScheduler::spinners() const
{
    ThreadSet spinning = 0;
    for (ThreadSet rest = runnable(); rest != 0; rest &= rest - 1)
        if (const int number = std::countr_zero(rest);
            threads_[static_cast<std::size_t>(number)].spin.spinsAt(version_))
            spinning |= 1U << number;
    return spinning;
}

std::uint8_t EventScheduler::nextInTurn() const
{
    const ThreadSet others = runnable() & ~(1U << running());
    const ThreadSet useful = others & ~spinners();
    const ThreadSet among = useful != 0 ? useful : others;
    const ThreadSet later = among >> running() << running();
    return among == 0 ? running() : static_cast<std::uint8_t>(std::countr_zero(later != 0 ? later : among));
}

std::uint8_t EventScheduler::passPoint(std::uint8_t usual, bool isWorthwhile)
{
    if (!isWorthwhile && usual == running() && !options_.policy->mayActAt(self().at)) {
        ++self().at.point;
        return usual;
    }
    SchedulePoint point{.usual = self().at,
                        .thread = running(),
                        .choices = (runnable() & ~spinners()) | 1U << usual,
                        .isWorthwhile = isWorthwhile};
    point.usual.thread = usual;
    ++self().at.point;
    worthwhilePoints_[running()] += isWorthwhile ? 1 : 0;

    const std::uint8_t chosen = options_.policy->choose(point);
    if (chosen == usual || chosen >= limits::scheduledThreads || (point.choices >> chosen & 1U) == 0 ||
        journal_.switchCount >= Journal::maxSwitches)
        return usual;
    point.usual.thread = chosen;
    journal_.switches[journal_.switchCount++] = point.usual;
    return chosen;
}

void EventScheduler::handOver(std::uint8_t next)
{
    const std::uint8_t own = running();
    if (next == own)
        return;
    if (options_.log)
        options_.log->settle();
    const bool hasEnded = (alive_ >> own & 1U) == 0;
    streak_ = 0;
    heartbeat_.store(heartbeat_.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
    running_.store(next, std::memory_order_relaxed);
    threads_[next].turn.give();
    if (!hasEnded)
        awaitTurn(own);
}

void EventScheduler::awaitTurn(std::uint8_t number)
{
    constexpr std::chrono::milliseconds interval{10};
    constexpr unsigned checksIfAsleep = 2;
    // Code that is not instrumented may also spin, but more often it just takes long.
    constexpr unsigned checksIfBusy = 100;

    Thread& thread = threads_[number];
    const Clock::time_point deadline = thread.deadline.value_or(Clock::time_point::max());
    std::uint64_t lastBeat = UINT64_MAX;
    unsigned quietChecks = 0;
    unsigned asleepChecks = 0;
    while (!thread.turn.take(interval) && !isFree()) {
        const bool couldRun = (runnable() >> number & 1U) != 0 || Clock::now() >= deadline;
        const std::uint64_t beat = heartbeat_.load(std::memory_order_relaxed);
        const bool isQuiet = std::exchange(lastBeat, beat) == beat && couldRun && !isSleeping_;
        quietChecks = isQuiet ? quietChecks + 1 : 0;
        asleepChecks = isQuiet && isAsleep(threads_[running()].id) ? asleepChecks + 1 : 0;
        if (asleepChecks >= checksIfAsleep || quietChecks >= checksIfBusy)
            runFreely();
    }
}

hooks::Waking EventScheduler::block(Op op, const void* address, std::int64_t nanoseconds)
{
    using Kind = ThreadEvent::Kind;
    Thread& thread = self();
    if (nanoseconds == 0 && op != Op::Sleep && std::has_single_bit(runnable()))
        return hooks::Waking::TimedOut;
    thread.waitOp = op;
    thread.awaited = address;
    thread.waitingSince = heartbeat_.load(std::memory_order_relaxed);
    thread.timedOut = false;
    if (nanoseconds != hooks::noTimeout)
        thread.deadline = Clock::now() + std::chrono::nanoseconds(nanoseconds);

    if (op == Op::Sleep)
        logEvent(Kind::Sleeps);
    else if (op == Op::Wait || op == Op::WaitForValue)
        logEvent(Kind::WaitsForSignal, address);
    else if (op != Op::Join)
        logEvent(Kind::WaitsForLock, address, 0, holderOf(address).value_or(UINT8_MAX));
    else if (address != this)
        logEvent(Kind::WaitsForThread, nullptr, 0,
                 static_cast<std::uint8_t>(static_cast<const Thread*>(address) - threads_.data()));

    setRunnable(running(), false);
    leaveTurn();
    if (isFree())
        return hooks::Waking::Unscheduled;
    thread.deadline.reset();
    return thread.timedOut ? hooks::Waking::TimedOut : hooks::Waking::Woken;
}

void EventScheduler::wake(const void* address, int count)
{
    isNotifying_ = false;
    for (; count > 0; --count) {
        std::optional<std::size_t> longest;
        for (ThreadSet rest = alive_ & ~runnable(); rest != 0; rest &= rest - 1) {
            const auto number = static_cast<std::size_t>(std::countr_zero(rest));
            if (threads_[number].awaited == address &&
                (!longest || threads_[number].waitingSince < threads_[*longest].waitingSince))
                longest = number;
        }
        if (!longest)
            return;
        setRunnable(*longest, true);
    }
}

void EventScheduler::leaveTurn()
{
    if (runnable() == 0 && !reviveAThread())
        return;
    const std::uint8_t usual = nextInTurn();
    const bool hasEnded = (alive_ >> running() & 1U) == 0;
    const bool isNumbered = hasEnded ? self().at.step != StepId{} || running() >= firstOwnThread : isInAction();
    handOver(isNumbered ? passPoint(usual, !std::has_single_bit(runnable())) : usual);
}

void EventScheduler::wakeOverdue()
{
    for (ThreadSet rest = alive_ & ~runnable(); rest != 0; rest &= rest - 1) {
        const auto number = static_cast<std::size_t>(std::countr_zero(rest));
        if (Thread& thread = threads_[number]; thread.deadline && *thread.deadline <= Clock::now()) {
            thread.timedOut = true;
            setRunnable(number, true);
        }
    }
}

bool EventScheduler::reviveAThread()
{
    // Time passes only when nothing else can happen, so that a schedule does not depend on the clock.
    std::optional<std::size_t> soonest;
    for (std::size_t number = 0; number < nextOwnThread_; ++number)
        if (const auto& deadline = threads_[number].deadline;
            deadline && (alive_ >> number & 1U) != 0 && (!soonest || *deadline < *threads_[*soonest].deadline))
            soonest = number;
    if (soonest) {
        isSleeping_ = true;
        std::this_thread::sleep_until(*threads_[*soonest].deadline);
        isSleeping_ = false;
        if (isFree())
            return false;
        threads_[*soonest].timedOut = true;
        setRunnable(*soonest, true);
        return true;
    }

    // Code that is not instrumented may have released a lock, so those who wait for one look once more.
    if (std::exchange(retriedAt_, version_) != version_)
        for (std::size_t number = 0; number < nextOwnThread_; ++number)
            if (const Op op = threads_[number].waitOp; (alive_ >> number & 1U) != 0 && op != Op::Wait && op != Op::Join)
                setRunnable(number, true);
    if (runnable() == 0)
        stall();
    return !isFree();
}

void EventScheduler::checkForLivelock(const char* frame)
{
    constexpr std::uint64_t leastSpins = 2000;
    // A loop may also poll something outside the process, which gets this long to answer.
    constexpr std::chrono::milliseconds patience{250};
    if (++spinsSinceChange_ < leastSpins)
        return;
    self().spin.noteState(frame, self().stackTop, changes_);
    for (std::size_t number = 0; number < nextOwnThread_; ++number) {
        const Thread& thread = threads_[number];
        const bool canRun = (runnable() >> number & 1U) != 0;
        if (canRun ? !thread.spin.isStuckAt(changes_) : (alive_ >> number & 1U) != 0 && thread.deadline)
            return;
    }
    if (!stuckSince_)
        stuckSince_ = Clock::now();
    else if (Clock::now() - *stuckSince_ > patience)
        stall();
}

void EventScheduler::stall()
{
    // A thread that has just ended may still be listed.
    constexpr int mostChecks = 50;
    const auto expected = static_cast<std::size_t>(std::popcount(alive_ | 1U << running())) + options_.idleThreads;
    isSleeping_ = true;
    for (int checks = 0; countThreadsOfProcess() > expected; ++checks) {
        if (checks == mostChecks)
            return runFreely();
        std::this_thread::sleep_for(std::chrono::microseconds(200));
    }

    std::vector<StalledThread> stalled;
    for (std::uint8_t number = 0; number < nextOwnThread_; ++number) {
        const Thread& thread = threads_[number];
        if ((runnable() >> number & 1U) != 0)
            stalled.push_back({.thread = number});
        else if ((alive_ >> number & 1U) == 0 || thread.awaited == this)
            continue;
        else if (thread.waitOp == Op::Join)
            stalled.push_back({number, Op::Join, static_cast<const Thread*>(thread.awaited) - threads_.data()});
        else
            stalled.push_back({number, thread.waitOp, holderOf(thread.awaited)});
    }
    if (runnable() != 0)
        logEvent(ThreadEvent::Kind::Spins);
    abortStalled(journal_, stalled);
}

void EventScheduler::runFreely()
{
    ranFreely_ = true;
    isFree_.store(true, std::memory_order_release);
    for (Thread& thread : threads_)
        if (thread.id != 0 && !thread.hasEnded)
            thread.turn.give();
}

} // namespace whittle::engine
