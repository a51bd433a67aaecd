#include "threads/instrumented/turn.hpp"

#include <filesystem>
#include <fstream>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace whittle::engine {

void Turn::give()
{
    given_.store(1);
    syscall(SYS_futex, &given_, FUTEX_WAKE_PRIVATE, 1, nullptr, nullptr, 0);
}

bool Turn::take(std::chrono::nanoseconds patience)
{
    const auto seconds = std::chrono::floor<std::chrono::seconds>(patience);
    const timespec time{.tv_sec = seconds.count(), .tv_nsec = (patience - seconds).count()};
    if (given_.load() == 0)
        syscall(SYS_futex, &given_, FUTEX_WAIT_PRIVATE, 0, &time, nullptr, 0);
    return given_.exchange(0) != 0;
}

bool isAsleep(pid_t thread)
{
    std::string status;
    std::getline(std::ifstream("/proc/self/task/" + std::to_string(thread) + "/stat"), status);
    // The state follows the thread's name, which is in brackets.
    const std::size_t nameEnd = status.rfind(") ");
    return nameEnd != std::string::npos && status.compare(nameEnd + 2, 1, "S") == 0;
}

std::size_t countThreadsOfProcess()
{
    std::error_code ignored;
    return static_cast<std::size_t>(std::distance(std::filesystem::directory_iterator("/proc/self/task", ignored), {}));
}

OneCore::OneCore()
{
    const int core = sched_getcpu();
    if (core < 0 || core >= CPU_SETSIZE || sched_getaffinity(0, sizeof earlier_, &earlier_) != 0)
        return;
    cpu_set_t one{};
    CPU_SET(static_cast<std::size_t>(core), &one);
    pinned_ = sched_setaffinity(0, sizeof one, &one) == 0;
}

OneCore::~OneCore()
{
    if (pinned_)
        sched_setaffinity(0, sizeof earlier_, &earlier_);
}

} // namespace whittle::engine
