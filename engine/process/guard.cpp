#include "process/guard.hpp"
#include "execute/scratch.hpp"

#include <chrono>
#include <csignal>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

namespace whittle::engine {

namespace {

using Clock = std::chrono::steady_clock;

/// How long the engine may take to react to a signal that was sent to the whole job.
constexpr std::chrono::seconds engineLag{2};

bool isFromEngine(const signalfd_siginfo& signal, pid_t engine)
{
    return static_cast<pid_t>(signal.ssi_pid) == engine;
}

/// Returns the size of the process's private resident memory, which excludes its libraries and the journal.
std::uint64_t privateMiB(const Descriptor& statm)
{
    std::array<char, 128> text{};
    if (pread(statm.get(), text.data(), text.size() - 1, 0) <= 0)
        return 0;
    char* rest = text.data();
    std::array<std::uint64_t, 3> pages{};
    for (std::uint64_t& count : pages)
        count = std::strtoull(rest, &rest, 10);
    const auto [size, resident, shared] = pages;
    if (shared > resident)
        return 0;
    return (resident - shared) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)) >> 20U;
}

void killChildren()
{
    std::error_code problem;
    for (std::filesystem::directory_iterator entry("/proc", problem), end; entry != end; entry.increment(problem)) {
        const auto process = static_cast<pid_t>(std::strtol(entry->path().filename().c_str(), nullptr, 10));
        std::string stat;
        if (process <= 0 || !std::getline(std::ifstream(entry->path() / "stat"), stat))
            continue;
        // The name in brackets may hold anything; the state and the parent follow it.
        const std::size_t parentAt = std::min(stat.rfind(')') + std::string_view(") S ").size(), stat.size());
        if (std::strtol(stat.c_str() + parentAt, nullptr, 10) == getpid())
            kill(process, SIGKILL);
    }
}

/// Kills in rounds. Orphans become children of the guard, even if they left the process group, so each round
/// exposes the next generation.
void killDescendants()
{
    constexpr int mostRounds = 2000;
    for (int round = 0; round < mostRounds;) {
        const pid_t reaped = waitpid(-1, nullptr, WNOHANG);
        if (reaped < 0)
            return;
        if (reaped == 0) {
            killChildren();
            usleep(500);
            ++round;
        }
    }
}

/// Waits until the engine has reacted to a signal, or until `patience` has passed.
/// A cluster or a service manager that ends a job signals all its processes at once.
/// The engine must see its own signal before it sees the worker gone, or it would report a crash.
void awaitEngine(pid_t engine, int socket, const Descriptor& caught, std::chrono::milliseconds patience)
{
    std::array<pollfd, 2> watched{{{caught.get(), POLLIN, 0}, {socket, POLLRDHUP, 0}}};
    for (Clock::time_point end = Clock::now() + patience; Clock::now() < end && watched[1].revents == 0;) {
        poll(watched.data(), watched.size(), 10);
        for (signalfd_siginfo signal{}; read(caught.get(), &signal, sizeof signal) > 0;) {
            if (isFromEngine(signal, engine))
                return;
            if (signal.ssi_signo != SIGCHLD)
                end = Clock::now() + engineLag;
        }
    }
}

Journal::ExitRecord superviseWorker(const Journal& journal, pid_t worker, int socket, const sigset_t& signals,
                                    std::uint64_t memoryLimitMiB, pid_t engine)
{
    // Time for a worker to run its static destructors, or to record its stack.
    constexpr std::chrono::milliseconds grace{300};
    constexpr int pollMilliseconds = 10;
    const Descriptor statm(open(("/proc/" + std::to_string(worker) + "/statm").c_str(), O_RDONLY));
    const Descriptor caught(signalfd(-1, &signals, SFD_NONBLOCK));
    std::array<pollfd, 2> watched{{{caught.get(), POLLIN, 0}, {socket, POLLRDHUP, 0}}};
    Clock::time_point killAt = Clock::time_point::max();
    Journal::ExitRecord ending{.waitStatus = 0, .known = 1, .outOfMemory = 0};
    Clock::time_point closedAt = Clock::time_point::max();
    bool endedFromOutside = false;
    std::uint64_t lastProgress = 0;
    bool wasInFixture = false;
    for (;;) {
        int status = 0;
        for (pid_t reaped = 0; (reaped = waitpid(-1, &status, WNOHANG)) > 0;) {
            if (reaped == worker) {
                const int cause = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
                if (endedFromOutside || cause == SIGTERM || cause == SIGINT || cause == SIGHUP)
                    awaitEngine(engine, socket, caught, endedFromOutside ? engineLag : std::chrono::milliseconds(100));
                ending.waitStatus = status;
                return ending;
            }
        }
        poll(watched.data(), watched.size(), pollMilliseconds);
        if (watched[1].revents != 0) {
            // The engine has closed the socket. poll() ignores a negative descriptor.
            watched[1] = {.fd = -1, .events = 0, .revents = 0};
            closedAt = Clock::now();
        }
        // A worker that is ending its fixtures has their time for each, and then the usual grace.
        if (closedAt != Clock::time_point::max()) {
            const std::uint64_t progress = journal.progress;
            const bool isInFixture = journal.fixtureTimeout().count() > 0;
            if ((isInFixture && progress != lastProgress) || (wasInFixture && !isInFixture))
                closedAt = Clock::now();
            lastProgress = progress;
            wasInFixture = isInFixture;
            if (Clock::now() > closedAt + grace + journal.fixtureTimeout())
                killAt = Clock::now();
        }
        for (signalfd_siginfo signal{}; read(caught.get(), &signal, sizeof signal) > 0;) {
            if (signal.ssi_signo == SIGQUIT)
                kill(worker, SIGABRT);
            if (signal.ssi_signo == SIGCHLD)
                continue;
            killAt = signal.ssi_signo == SIGQUIT ? Clock::now() + grace : Clock::now();
            endedFromOutside = !isFromEngine(signal, engine);
        }
        if (memoryLimitMiB != 0 && privateMiB(statm) > memoryLimitMiB)
            ending.outOfMemory = 1;
        if (ending.outOfMemory != 0 || Clock::now() >= killAt)
            kill(worker, SIGKILL);
    }
}

} // namespace

void forkGuarded(Journal& journal, int socket, std::uint64_t memoryLimitMiB, pid_t engine)
{
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : guardSignals) {
        std::signal(signal, SIG_DFL);
        sigaddset(&signals, signal);
    }
    sigprocmask(SIG_SETMASK, &signals, nullptr);
    prctl(PR_SET_CHILD_SUBREAPER, 1);

    // The key is read before the SUT can overwrite it.
    const std::uint64_t scratchKey = journal.scratchKey;
    useScratchKey(scratchKey);
    const pid_t guard = getpid();
    const pid_t worker = fork();
    if (worker == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != guard)
            _exit(1);
        sigprocmask(SIG_UNBLOCK, &signals, nullptr);
        return;
    }
    if (worker > 0) {
        const Journal::ExitRecord ending = superviseWorker(journal, worker, socket, signals, memoryLimitMiB, engine);
        killDescendants();
        removeScratchRoot(scratchKey);
        journal.ending = ending;
    }
    _exit(0);
}

} // namespace whittle::engine
