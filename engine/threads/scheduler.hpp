#pragma once

#include "core/random.hpp"
#include "execute/journal.hpp"

#include <condition_variable>
#include <mutex>
#include <whittle/abi.h>

namespace whittle::engine {

/// Lets one thread run at a time. Each start of a call and each mark in the SUT is a point at which another may take
/// over. Left alone, a thread goes on until it ends or must wait, and then the first that can run follows it.
/// Threads count from 0 here, and from 1 in a Switch.
class Scheduler {
public:
    /// With `random` it invents switches, and otherwise follows `schedule`. Those made go to the journal.
    Scheduler(Journal& journal, std::size_t threads, std::vector<Switch> schedule, Random* random);
    Scheduler(const Scheduler&) = delete;

    // For the threads.
    const WhittleScheduler* tableFor(std::size_t thread) const { return &threads_[thread].table; }
    void enter(std::size_t thread);
    void betweenCalls(std::size_t thread);
    void leave(std::size_t thread);

    /// For the thread that watches them. If no point has passed since its last call, and another thread could run,
    /// the running one may be blocked on something unmarked: from then on all run freely.
    void rescueIfStuck();

    // Once all have left.
    bool sawMarks() const { return sawMarks_; }
    bool rescued() const { return rescued_; }
    bool deadlocked() const { return deadlocked_; }
    /// For each point, one bit for each thread that could have taken over.
    const std::vector<std::uint8_t>& alternatives() const { return alternatives_; }

private:
    struct ThreadState {
        Scheduler* owner = nullptr;
        std::size_t thread = 0;
        WhittleScheduler table{};
        const void* awaited = nullptr;
        bool left = false;
        std::condition_variable turn;
    };
    using Lock = std::unique_lock<std::mutex>;

    int waitFor(std::size_t thread, const void* mutex);
    unsigned runnable() const;
    void choose();
    void awaitTurn(Lock& lock, std::size_t thread);
    void releaseAll();

    Journal& journal_;
    std::vector<Switch> schedule_;
    Random* random_;
    std::uint64_t switchOneIn_ = 0;
    std::mutex mutex_;
    std::vector<ThreadState> threads_;
    std::size_t running_ = 0;
    std::uint32_t point_ = 0;
    std::uint32_t pointLastSeen_ = 0;
    std::uint32_t streak_ = 0;
    std::vector<std::uint8_t> alternatives_;
    bool sawMarks_ = false;
    bool rescued_ = false;
    bool deadlocked_ = false;
};

} // namespace whittle::engine
