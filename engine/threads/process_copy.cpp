#include "threads/process_copy.hpp"

#include "execute/forked_child.hpp"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace whittle::engine {

namespace {

/// Keeps the copy from being noticed, even if it crashes. Returns false if that is not possible.
bool detachCopy(Journal& journal)
{
    watchForForks();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_DUMPABLE, 0);
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP})
        std::signal(signal, SIG_DFL);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    return mmap(&journal, sizeof journal, PROT_READ | PROT_WRITE,
                MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0) != MAP_FAILED;
}

/// Before each test, the copy sends the outcome that holds if it gets no further.
[[noreturn]] void runCopy(Journal& journal, int pipe, const std::function<bool()>& first,
                          const std::function<bool()>& second) noexcept
{
    const auto send = [&](CopyOutcome outcome) { return write(pipe, &outcome, sizeof outcome) > 0; };
    if (detachCopy(journal) && send(CopyOutcome::FirstFailed) && first() && send(CopyOutcome::SecondFailed) && second())
        send(CopyOutcome::BothPassed);
    _exit(0);
}

CopyOutcome awaitCopy(Journal& journal, int pipe)
{
    constexpr int tickMilliseconds = 10;
    constexpr int mostTicks = 50;
    CopyOutcome outcome = CopyOutcome::NoAnswer;
    for (int ticks = 0; ticks < mostTicks;) {
        journal.markProgress();
        pollfd readable{pipe, POLLIN, 0};
        if (poll(&readable, 1, tickMilliseconds) <= 0)
            ++ticks;
        else if (read(pipe, &outcome, sizeof outcome) <= 0)
            return outcome;
    }
    return outcome == CopyOutcome::FirstFailed ? CopyOutcome::NoAnswer : outcome;
}

} // namespace

CopyOutcome tryInProcessCopy(Journal& journal, const std::function<bool()>& first, const std::function<bool()>& second)
{
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        return CopyOutcome::NoAnswer;
    const Descriptor reading(ends[0]);
    const pid_t copy = fork();
    if (copy == 0)
        runCopy(journal, ends[1], first, second);
    close(ends[1]);
    if (copy < 0)
        return CopyOutcome::NoAnswer;
    const CopyOutcome outcome = awaitCopy(journal, reading.get());
    kill(copy, SIGKILL);
    while (waitpid(copy, nullptr, 0) < 0 && errno == EINTR) {
    }
    return outcome;
}

} // namespace whittle::engine
