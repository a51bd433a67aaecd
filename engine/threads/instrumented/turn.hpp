#pragma once

#include <atomic>
#include <chrono>
#include <sched.h>
#include <sys/types.h>

/// What the scheduler needs of the kernel.
namespace whittle::engine {

/// The permission for one thread to run. It uses the kernel directly, because the engine may share a module with the
/// hooks, which would take over a mutex of its own.
class Turn {
public:
    void give();
    /// Takes the turn if it is given within this time.
    bool take(std::chrono::nanoseconds patience);

private:
    std::atomic<std::uint32_t> given_ = 0;
};

/// Returns true if this thread of the process is asleep in the kernel.
bool isAsleep(pid_t thread);
std::size_t countThreadsOfProcess();

/// Keeps this thread, and those that it starts, on one core while it lives.
/// Only one of them runs at a time, and a turn passes several times faster within a core.
class OneCore {
public:
    OneCore();
    OneCore(const OneCore&) = delete;
    ~OneCore();

private:
    cpu_set_t earlier_{};
    bool pinned_ = false;
};

} // namespace whittle::engine
