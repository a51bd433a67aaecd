#include "cli/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <semaphore.h>

namespace whittle::cli {

namespace {

// These are global because a signal handler can reach nothing else.
sem_t signalled;
std::atomic<std::int64_t> firstSignalAt = 0;

void onSignal(int number)
{
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    const std::int64_t now = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
    // `timeout` and Slurm send a signal twice in a row, so a repeat within a second does not force an exit.
    if (std::int64_t first = 0; !firstSignalAt.compare_exchange_strong(first, now) && now - first >= 1000) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
    sem_post(&signalled);
}

} // namespace

Interrupt::Interrupt()
{
    sem_init(&signalled, 0, 0);
    waiter_ = std::jthread([this] {
        while (sem_wait(&signalled) != 0) {
        }
        requestStop();
    });
    std::signal(SIGINT, onSignal);
    std::signal(SIGTERM, onSignal);
    if (std::signal(SIGHUP, onSignal) == SIG_IGN)
        std::signal(SIGHUP, SIG_IGN);
}

Interrupt::~Interrupt()
{
    sem_post(&signalled);
}

} // namespace whittle::cli
