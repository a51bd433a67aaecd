// The part of EventScheduler that follows what threads do. turn_taking.cpp has the part that passes the turn.
#include "threads/instrumented/event_scheduler.hpp"

#include "threads/instrumented/hook_handlers.hpp"

#include <bit>
#include <thread>
#include <unistd.h>

namespace whittle::engine {
namespace {

using hooks::Op;

bool isPlainAccess(Op op)
{
    return op == Op::Read || op == Op::Write;
}

bool isMemoryAccess(Op op)
{
    return op <= Op::AtomicUpdate;
}

/// The rest is the model, the generators and the engine, whose accesses concern no other thread.
bool mayRunSut(std::uint32_t phase)
{
    constexpr std::uint32_t phases = 1U << WHITTLE_PHASE_STARTUP | 1U << WHITTLE_PHASE_MAKE_SUT |
                                     1U << WHITTLE_PHASE_SUT | 1U << WHITTLE_PHASE_POSTCONDITION |
                                     1U << WHITTLE_PHASE_INVARIANT | 1U << WHITTLE_PHASE_FINAL_CHECK |
                                     1U << WHITTLE_PHASE_DESTROY | 1U << WHITTLE_PHASE_CLEANUP;
    return (phases >> (phase % 32) & 1U) != 0;
}

} // namespace

void EventScheduler::begin(Flags flags, const void* stackTop)
{
    Thread& first = threads_[0];
    first.id = gettid();
    first.flags = flags;
    first.stackTop = static_cast<const char*>(stackTop);
    alive_ = 1;
    setRunnable(0, true);
    joinScheduler(this);
}

void EventScheduler::runBranches(std::size_t count, const std::function<void(std::size_t)>& work)
{
    const Unscheduled engineCode;
    std::vector<std::jthread> branches;
    try {
        for (std::size_t branch = 0; branch < count; ++branch)
            branches.emplace_back([&, branch] {
                threadBegins(static_cast<std::uint8_t>(branch + 1), __builtin_frame_address(0));
                work(branch);
            });
    } catch (...) {
        runFreely();
        throw;
    }
    if (isFree())
        return;

    journal_.scheduled = 1;
    const ThreadSet all = ((1U << count) - 1) << 1U;
    alive_ |= all;
    runnable_ |= all;
    while (!isFree() && (alive_ & all) != 0)
        block(Op::Join, this, hooks::noTimeout);
}

void EventScheduler::finish()
{
    joinScheduler(nullptr);
    const bool wasFree = ranFreely_;
    if (!isFree() && options_.log)
        options_.log->settle();
    runFreely();
    ranFreely_ = wasFree;
}

void EventScheduler::enter(std::size_t branch, Flags flags)
{
    threads_[branch + 1].flags = flags;
}

void EventScheduler::beforeCall(std::size_t, std::size_t, StepId id, std::uint32_t number)
{
    const Unscheduled engineCode;
    if (isFree())
        return;
    self().at = {.step = id};
    self().stepNumber = number;
    self().visits = {};
    streak_ = 0;
    // Going on to another call is progress, however like the last it is.
    noteChange();
    handOver(passPoint(running(), true));
    logEvent(ThreadEvent::Kind::Call);
}

bool EventScheduler::isInAction()
{
    Thread& thread = self();
    if (running() >= firstOwnThread)
        return true;
    if (!thread.flags.phase || *thread.flags.phase != WHITTLE_PHASE_SUT || *thread.flags.calling == 0)
        return false;
    if (running() > 0)
        return true;
    if (journal_.branches != Journal::Branches::Idle || journal_.stepCount == 0)
        return false;
    if (thread.stepNumber != journal_.stepCount) {
        thread.stepNumber = journal_.stepCount;
        thread.visits = {};
        thread.at = {.step = journal_.steps[journal_.stepCount - 1].id};
        streak_ = 0;
        noteChange();
        logEvent(ThreadEvent::Kind::Call);
    }
    return true;
}

bool EventScheduler::isWorthwhile(Op op, const void* address, std::uintptr_t caller, const char* frame)
{
    constexpr std::uint16_t firstVisits = 6;
    constexpr std::size_t mostAccesses = 50'000;
    sawTryLock_ |= op == Op::TryLock;
    // Another thread can tell that a lock is still held only by trying it.
    if (op == Op::Unlock)
        return sawTryLock_;
    if (op == Op::EndOnce || op == Op::ReadClock)
        return false;

    // A long loop would take nearly all the switches, so ever fewer of its rounds count.
    // Without optimisation one helper serves many callers, which the depth of the stack tells apart.
    Thread& thread = self();
    const auto depth = static_cast<std::uint64_t>(thread.stackTop - frame);
    std::uint16_t& visits = thread.visits[mixHash(depth << 32U, caller) % thread.visits.size()];
    visits = std::max(visits, static_cast<std::uint16_t>(visits + 1));
    const bool isThinned = visits > firstVisits && (mixHash(options_.salt, visits) >> 32U) * (visits / 2U) >> 32U != 0;
    if (isThinned && (!options_.notesAccesses || options_.conflicts->has(caller)))
        return false;

    if (options_.notesAccesses && address && accesses_.size() < mostAccesses)
        accesses_.push_back({.address = reinterpret_cast<std::uintptr_t>(address),
                             .caller = caller,
                             .locks = isMemoryAccess(op) ? self().lockBits : 0,
                             .thread = running(),
                             .writes = op != Op::Read && op != Op::AtomicRead,
                             .isThinned = isThinned});
    return !isThinned && (op > Op::Unlock || options_.conflicts->has(caller));
}

void EventScheduler::before(Op op, const void* address, std::size_t size, std::uintptr_t caller, const char* frame)
{
    // A thread that waits in a loop which also writes must give way in the end.
    constexpr std::uint32_t longestStreak = 20'000;
    Thread& thread = self();
    if (isPlainAccess(op) && address >= frame && address < thread.stackTop)
        return;
    const bool inAction = isInAction();
    if (!inAction && running() == 0 && isMemoryAccess(op) && !mayRunSut(*thread.flags.phase))
        return;
    heartbeat_.store(heartbeat_.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);

    const bool mayOnlyRead = op != Op::Write && op < Op::Unlock;
    const bool spins = mayOnlyRead && thread.spin.noteRead(caller, address, version_);
    // std::has_single_bit would be a call into libgcc.
    const bool isAlone = (alive_ & (alive_ - 1)) == 0;
    if (spins)
        checkForLivelock(frame);
    if (isAlone || isFree()) {
        thread.at.point += inAction ? 1 : 0;
    } else {
        const bool givesWay = spins || op == Op::Yield || ++streak_ > longestStreak;
        if (givesWay)
            wakeOverdue();
        const std::uint8_t usual = givesWay ? nextInTurn() : running();
        const std::uint8_t next = inAction ? passPoint(usual, isWorthwhile(op, address, caller, frame)) : usual;
        if (next != running())
            logEvent(spins ? ThreadEvent::Kind::Spins : ThreadEvent::Kind::Overtaken, address, 0, next);
        streak_ = givesWay ? 0 : streak_;
        handOver(next);
    }
    if (isFree())
        return;

    if (op == Op::Write || op == Op::ReadClock)
        noteChange();
    if (isMemoryAccess(op) && (inAction || !isPlainAccess(op)))
        logEvent(op == Op::Write || op == Op::AtomicWrite ? ThreadEvent::Kind::Write : ThreadEvent::Kind::Read, address,
                 size);
    else if (op >= Op::Notify)
        finishSpecialOp(op, address);
}

void EventScheduler::finishSpecialOp(Op op, const void* address)
{
    if (op == Op::Notify) {
        isNotifying_ = true;
    } else if (op == Op::BeginOnce) {
        while (!isFree() && holderOf(address))
            block(op, address, hooks::noTimeout);
        if (!isFree())
            hold(address, true);
    } else if (op == Op::EndOnce) {
        hold(address, false);
        wake(address, INT32_MAX);
    } else if (op == Op::Join) {
        for (std::uint8_t other = firstOwnThread; other < limits::scheduledThreads; ++other)
            while (!isFree() && (alive_ >> other & 1U) != 0 && other != running() &&
                   threads_[other].handle == reinterpret_cast<pthread_t>(address))
                block(op, &threads_[other], hooks::noTimeout);
    }
}

void EventScheduler::after(Op op, const void* address, std::uint64_t value, bool changed)
{
    using Kind = ThreadEvent::Kind;
    if (isMemoryAccess(op)) {
        if (changed)
            noteChange();
        if (options_.log && options_.log->endsWith(address))
            options_.log->amend(changed || op == Op::AtomicWrite ? Kind::Write : Kind::Read, value);
    } else if (op == Op::Unlock) {
        hold(address, false);
        // A loop that locks, looks and unlocks still spins, but a thread that tries the lock can now get it.
        self().spin.overlook(version_, version_ + 1);
        ++version_;
        logEvent(Kind::Unlock, address);
    } else if (op == Op::Notify) {
        noteChange();
        logEvent(Kind::Notify, address);
    } else if (op == Op::WaitForValue) {
        if (changed)
            noteChange();
    } else {
        if (changed)
            hold(address, true);
        if (changed && op == Op::LockShared)
            self().lockBits = 0;
        logEvent(changed ? Kind::Lock : Kind::Refused, address);
    }
}

void EventScheduler::noteChange()
{
    ++changes_;
    ++version_;
    spinsSinceChange_ = 0;
    stuckSince_.reset();
}

void EventScheduler::hold(const void* lock, bool holds)
{
    Thread& thread = self();
    if (holds)
        thread.held.push_back(lock);
    else if (const auto found = std::ranges::find(thread.held, lock); found != thread.held.end())
        thread.held.erase(found);
    const std::uint64_t bit = std::uint64_t{1} << (mixHash(0, reinterpret_cast<std::uintptr_t>(lock)) % 64);
    thread.lockBits = holds ? thread.lockBits | bit : thread.lockBits & ~bit;
}

std::optional<std::uint8_t> EventScheduler::holderOf(const void* lock) const
{
    for (std::uint8_t number = 0; number < nextOwnThread_; ++number)
        if (std::ranges::count(threads_[number].held, lock) > 0)
            return number;
    return std::nullopt;
}

void EventScheduler::logEvent(ThreadEvent::Kind kind, const void* address, std::size_t size, std::uint8_t other)
{
    // What a thread does while it is alone is no part of the interleaving, unless it is left waiting.
    if (!options_.log || isFree() || (std::has_single_bit(alive_) && kind < ThreadEvent::Kind::WaitsForLock))
        return;
    const bool isInStep = running() > 0 || *self().flags.phase == WHITTLE_PHASE_SUT;
    options_.log->add({.address = reinterpret_cast<std::uintptr_t>(address),
                       .step = isInStep ? self().stepNumber : 0,
                       .kind = kind,
                       .thread = running(),
                       .other = other,
                       .size = static_cast<std::uint8_t>(std::min<std::size_t>(size, UINT8_MAX))});
}

std::uint8_t EventScheduler::addThread()
{
    // A fixture outlives the case, and so do its threads.
    if (running() == 0 && *self().flags.phase == WHITTLE_PHASE_FIXTURE)
        return 0;
    std::uint8_t number = nextOwnThread_;
    if (number < limits::scheduledThreads) {
        ++nextOwnThread_;
    } else {
        // The number of a thread that has ended is given out again. Its points go on from where they were.
        number = firstOwnThread;
        while (number < limits::scheduledThreads && !threads_[number].hasEnded)
            ++number;
        if (number == limits::scheduledThreads) {
            runFreely();
            return 0;
        }
    }
    journal_.scheduled = 1;
    Thread& thread = threads_[number];
    thread.hasEnded = false;
    thread.at.ownThread = number;
    thread.visits = {};
    return number;
}

void EventScheduler::threadMade(std::uint8_t number, const pthread_t* thread)
{
    if (!thread)
        return;
    threads_[number].handle = *thread;
    alive_ |= 1U << number;
    setRunnable(number, true);
    logEvent(ThreadEvent::Kind::Start, nullptr, 0, number);
}

void EventScheduler::threadBegins(std::uint8_t number, const void* stackTop)
{
    threads_[number].id = gettid();
    threads_[number].stackTop = static_cast<const char*>(stackTop);
    awaitTurn(number);
    joinSchedulerUntilExit(shared_from_this());
}

void EventScheduler::threadEnds()
{
    constexpr ThreadSet branches = (1U << firstOwnThread) - 2;
    const std::uint8_t number = running();
    alive_ &= ~(1U << number);
    threads_[number].hasEnded = true;
    setRunnable(number, false);
    noteChange();
    wake(&threads_[number], INT32_MAX);
    if ((alive_ & branches) == 0)
        wake(this, 1);
    leaveTurn();
}

} // namespace whittle::engine
