#include "threads/mark_scheduler.hpp"

#include <algorithm>
#include <bit>
#include <thread>

namespace whittle::engine {

MarkScheduler::MarkScheduler(Journal& journal, std::size_t threads, std::vector<Switch> schedule, Random* random)
    : journal_(journal), schedule_(std::move(schedule)), random_(random),
      switchOneIn_(random ? std::uint64_t{2} << random->below(4) : 0), threads_(threads)
{
    std::erase_if(schedule_, [](const Switch& change) { return !change.isAtMark(); });
    journal.stall = {};
    for (std::size_t thread = 0; thread < threads; ++thread) {
        ThreadState& state = threads_[thread];
        state.owner = this;
        state.thread = thread;
        state.table.size = sizeof(WhittleScheduler);
        state.table.self = &state;
        state.table.yield = [](void* self) {
            const ThreadState& own = *static_cast<ThreadState*>(self);
            Lock lock(own.owner->mutex_);
            own.owner->sawMarks_ = true;
            own.owner->choose();
            own.owner->awaitTurn(lock, own.thread);
        };
        state.table.wait = [](void* self, const void* mutex) {
            const ThreadState& own = *static_cast<ThreadState*>(self);
            return own.owner->waitFor(own.thread, mutex);
        };
        state.table.released = [](void* self, const void* mutex) {
            MarkScheduler& owner = *static_cast<ThreadState*>(self)->owner;
            const Lock lock(owner.mutex_);
            for (ThreadState& other : owner.threads_)
                if (other.awaited == mutex)
                    other.awaited = nullptr;
        };
    }
    choose();
}

unsigned MarkScheduler::runnable() const
{
    unsigned bits = 0;
    for (const ThreadState& state : threads_)
        bits |= state.left || state.awaited ? 0 : 1U << state.thread;
    return bits;
}

void MarkScheduler::choose()
{
    // A thread that spins on a mark until another has acted must give way in the end.
    constexpr std::uint32_t longestStreak = 1000;
    const unsigned runnableBits = runnable();
    if (ranFreely_ || deadlocked_ || runnableBits == 0)
        return;
    const auto canRun = [&](std::size_t thread) {
        return thread < threads_.size() && (runnableBits >> thread & 1U) != 0;
    };
    const auto firstRunnableFrom = [&](std::size_t thread) {
        while (!canRun(thread % threads_.size()))
            ++thread;
        return thread % threads_.size();
    };
    const std::size_t preferred = streak_ < longestStreak ? running_ : running_ + 1;
    const std::size_t usual = firstRunnableFrom(canRun(running_) ? preferred : 0);

    std::size_t chosen = usual;
    if (random_ && journal_.switchCount < Journal::maxSwitches) {
        if (random_->oneIn(point_ == 0 ? 2 : switchOneIn_))
            chosen = firstRunnableFrom(usual + 1 + random_->below(threads_.size() - 1));
    } else if (const auto planned = std::ranges::find(schedule_, point_, &Switch::point); planned != schedule_.end()) {
        chosen = canRun(planned->thread - 1U) ? planned->thread - 1U : usual;
    }
    if (chosen != usual && journal_.switchCount < Journal::maxSwitches)
        journal_.switches[journal_.switchCount++] = {point_, static_cast<std::uint8_t>(chosen + 1)};
    if (alternatives_.size() < Journal::maxSwitches)
        alternatives_.push_back(static_cast<std::uint8_t>(runnableBits & ~(1U << chosen)));
    ++point_;
    streak_ = chosen == running_ ? streak_ + 1 : 0;
    running_ = chosen;
    threads_[chosen].turn.notify_one();
}

void MarkScheduler::awaitTurn(Lock& lock, std::size_t thread)
{
    threads_[thread].turn.wait(lock, [&] { return running_ == thread || ranFreely_ || deadlocked_; });
}

void MarkScheduler::releaseAll()
{
    for (ThreadState& state : threads_)
        state.turn.notify_one();
}

void MarkScheduler::enter(std::size_t thread, Flags)
{
    Lock lock(mutex_);
    awaitTurn(lock, thread);
}

void MarkScheduler::beforeCall(std::size_t thread, std::size_t position, StepId, std::uint32_t)
{
    if (position == 0)
        return;
    Lock lock(mutex_);
    choose();
    awaitTurn(lock, thread);
}

void MarkScheduler::leave(std::size_t thread)
{
    const Lock lock(mutex_);
    threads_[thread].left = true;
    if (runnable() == 0 && !ranFreely_ && !std::ranges::all_of(threads_, &ThreadState::left)) {
        deadlocked_ = true;
        journal_.branches = Journal::Branches::Deadlocked;
        releaseAll();
    }
    choose();
}

int MarkScheduler::waitFor(std::size_t thread, const void* mutex)
{
    Lock lock(mutex_);
    if (ranFreely_) {
        lock.unlock();
        std::this_thread::yield();
        return WHITTLE_OK;
    }
    threads_[thread].awaited = mutex;
    if (runnable() == 0) {
        deadlocked_ = true;
        journal_.branches = Journal::Branches::Deadlocked;
        releaseAll();
    }
    choose();
    awaitTurn(lock, thread);
    return deadlocked_ ? WHITTLE_FAILED : WHITTLE_OK;
}

void MarkScheduler::rescueIfStuck()
{
    const Lock lock(mutex_);
    const bool progressed = point_ != pointLastSeen_;
    pointLastSeen_ = point_;
    if (progressed || std::popcount(runnable()) < 2)
        return;
    ranFreely_ = true;
    releaseAll();
}

} // namespace whittle::engine
