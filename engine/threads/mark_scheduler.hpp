#pragma once

#include "core/random.hpp"
#include "execute/journal.hpp"
#include "threads/branch_scheduler.hpp"

#include <condition_variable>
#include <mutex>
#include <whittle/abi.h>

namespace whittle::engine {

/// Makes the interleaving of a concurrent case repeatable, by letting only one thread run at a time.
///
/// Another thread may take over at a "point": the start of a call, or a mark, where the SUT calls WhittleScheduler.
/// Without a switch, a thread runs until it ends or must wait, and then the first runnable thread follows it.
/// Threads count from 0 here, and from 1 in a Switch.
class MarkScheduler : public BranchScheduler {
public:
    /// Invents switches if `random` is not null, and otherwise follows `schedule`. The journal records those made.
    MarkScheduler(Journal& journal, std::size_t threads, std::vector<Switch> schedule, Random* random);

    // The scheduled threads call these.
    const WhittleScheduler* tableFor(std::size_t thread) const override { return &threads_[thread].table; }
    void enter(std::size_t thread, Flags flags) override;
    void beforeCall(std::size_t thread, std::size_t position, StepId id, std::uint32_t number) override;
    void leave(std::size_t thread) override;

    /// The watching thread calls this periodically.
    /// If no point has passed since the last call, the running thread may be blocked on something that has no mark.
    /// In that case, if another thread could run, all threads run freely from then on.
    void rescueIfStuck();

    // Read these after all threads have left.
    bool sawMarks() const { return sawMarks_; }
    bool ranFreely() const { return ranFreely_; }
    bool deadlocked() const { return deadlocked_; }
    /// Returns, for each point, one bit for each thread that could have taken over.
    const std::vector<std::uint8_t>& alternatives() const { return alternatives_; }

private:
    struct ThreadState {
        MarkScheduler* owner = nullptr;
        std::size_t thread = 0;
        WhittleScheduler table{};
        /// The SUT's mutex that the thread waits for, or null.
        const void* awaited = nullptr;
        bool left = false;
        std::condition_variable turn;
    };
    using Lock = std::unique_lock<std::mutex>;

    int waitFor(std::size_t thread, const void* mutex);
    /// Returns one bit for each thread that can run.
    unsigned runnable() const;
    /// Passes a point: decides which thread runs next, and wakes it.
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
    /// For how many points in a row the running thread has kept its turn.
    std::uint32_t streak_ = 0;
    std::vector<std::uint8_t> alternatives_;
    bool sawMarks_ = false;
    bool ranFreely_ = false;
    bool deadlocked_ = false;
};

} // namespace whittle::engine
