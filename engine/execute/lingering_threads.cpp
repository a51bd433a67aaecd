#include "execute/lingering_threads.hpp"

#include <chrono>
#include <sys/single_threaded.h>
#include <sys/stat.h>
#include <thread>

namespace whittle::engine {

namespace {

std::int64_t threadsBesides(std::size_t own)
{
    // A directory has two links, and one more for each directory in it.
    struct stat tasks {};
    if (__libc_single_threaded != 0 || stat("/proc/self/task", &tasks) != 0)
        return 1;
    return static_cast<std::int64_t>(tasks.st_nlink) - 2 - static_cast<std::int64_t>(own);
}

} // namespace

void LingeringThreads::count(std::size_t own)
{
    if (timeoutsLeft_ > 0)
        before_ = threadsBesides(own);
}

void LingeringThreads::await(std::size_t own, const CheckRecord& check)
{
    using namespace std::chrono_literals;
    const auto deadline = std::chrono::steady_clock::now() + 100ms;
    while (timeoutsLeft_ > 0 && !check.pending() && threadsBesides(own) > before_) {
        if (std::chrono::steady_clock::now() > deadline) {
            --timeoutsLeft_;
            return;
        }
        std::this_thread::sleep_for(100us);
    }
}

} // namespace whittle::engine
