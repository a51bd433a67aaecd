#include "threads/thread_pool.hpp"

#include "core/limits.hpp"

#include <sched.h>

namespace whittle::engine {
namespace {

/// Gives this thread its own share of the cores. On a busy machine the kernel would otherwise queue the threads on
/// one core, where a narrow race never shows.
void takeOwnCores(std::size_t index)
{
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0)
        return;
    const std::size_t shares = std::min<std::size_t>(static_cast<std::size_t>(CPU_COUNT(&cores)), limits::threads);
    for (std::size_t core = 0, seen = 0; core < CPU_SETSIZE; ++core)
        if (CPU_ISSET(core, &cores) && seen++ % shares != index % shares)
            CPU_CLR(core, &cores);
    sched_setaffinity(0, sizeof cores, &cores);
}

} // namespace

ThreadPool::~ThreadPool()
{
    const std::scoped_lock lock(mutex_);
    closing_ = true;
    started_.notify_all();
}

void ThreadPool::start(std::size_t count, std::function<void(std::size_t)> work)
{
    while (threads_.size() < count)
        threads_.emplace_back([this, index = threads_.size()] { serve(index); });
    {
        const std::scoped_lock lock(mutex_);
        work_ = std::move(work);
        busy_ = (1U << count) - 1;
    }
    started_.notify_all();
}

bool ThreadPool::waitFor(std::chrono::milliseconds timeout)
{
    std::unique_lock lock(mutex_);
    // This uses the system clock, because g++ 12's ThreadSanitizer does not understand a wait on the steady clock.
    return finished_.wait_until(lock, std::chrono::system_clock::now() + timeout, [&] { return busy_ == 0; });
}

void ThreadPool::serve(std::size_t index)
{
    takeOwnCores(index);
    const unsigned bit = 1U << index;
    for (std::unique_lock lock(mutex_);;) {
        started_.wait(lock, [&] { return closing_ || (busy_ & bit) != 0; });
        if (closing_)
            return;
        lock.unlock();
        work_(index);
        lock.lock();
        busy_ &= ~bit;
        if (busy_ == 0)
            finished_.notify_one();
    }
}

} // namespace whittle::engine
