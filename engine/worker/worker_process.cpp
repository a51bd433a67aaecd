#include "worker/worker_process.hpp"

#include "core/error.hpp"
#include "execute/plugin.hpp"
#include "execute/scratch.hpp"
#include "process/helper_files.hpp"
#include "process/subprocess.hpp"
#include "worker/program_launch.hpp"

#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

namespace whittle::engine {

namespace {

using Clock = std::chrono::steady_clock;

using Redirections = std::vector<Redirection>;

[[noreturn]] void cannotStart(int error)
{
    throw Error(std::string("cannot start a worker: ") + std::strerror(error));
}

/// Duplicates a descriptor above the numbers that the child needs, so that no redirection overwrites another.
Descriptor duplicateHigh(int descriptor)
{
    Descriptor copy(fcntl(descriptor, F_DUPFD_CLOEXEC, workerJournal + 1));
    if (copy.get() < 0)
        cannotStart(errno);
    return copy;
}

pid_t spawnWorker(const SpawnOptions& options)
{
    const FixedAddresses fixedAddresses;
    try {
        return spawn(options);
    } catch (const std::system_error& error) {
        throw Error("cannot start " + options.words.front() + ": " + error.code().message());
    }
}

pid_t forkSelf(const WorkerOptions& options, const Redirections& redirections)
{
    if (!options.subject.spec.empty())
        throw Error("cannot find the whittle-worker program, which a spec needs; set WHITTLE_WORKER to its path");
    std::fflush(nullptr);
    const pid_t child = fork();
    if (child < 0)
        cannotStart(errno);
    if (child > 0)
        return child;
    setpgid(0, 0);
    for (const auto& [ours, theirs] : redirections)
        dup2(ours, theirs);
    closefrom(workerJournal + 1);
    _exit(options.serve(options.subject, options.memoryLimitMiB));
}

} // namespace

WorkerProcess::WorkerProcess(const WorkerOptions& options)
    : memoryLimitMiB_(options.memoryLimitMiB), original_(options.original), scratchKey_(drawScratchKey())
{
    journal_->scratchKey = scratchKey_;
    if (!options.isTemplate)
        journal_->job = job_.emplace().get();
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        cannotStart(errno);
    channel_ = Channel(Descriptor(ends[0]));
    const Descriptor socket = duplicateHigh(Descriptor(ends[1]).get());
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        cannotStart(errno);
    outputPipe_ = Descriptor(ends[0]);
    const Descriptor output = duplicateHigh(Descriptor(ends[1]).get());
    fcntl(outputPipe_.get(), F_SETFL, O_NONBLOCK);
    const Descriptor journal = duplicateHigh(journal_.descriptor());
    if (original_) {
        guard_ = original_->startCopy({.socket = socket.get(), .output = output.get(), .journal = journal.get()});
        return;
    }

    const Redirections redirections{{output.get(), STDOUT_FILENO},
                                    {output.get(), STDERR_FILENO},
                                    {socket.get(), workerSocket},
                                    {journal.get(), workerJournal}};
    const Subject& subject = options.subject;
    if (isProgram(subject.plugin)) {
        guard_ = spawnWorker({.words = {std::filesystem::absolute(subject.plugin), subject.spec},
                              .environment = programWorkerEnvironment(subject.plugin, memoryLimitMiB_, options.symbols),
                              .redirections = redirections});
    } else if (const std::filesystem::path program = findHelperFile("whittle-worker"); !program.empty()) {
        preloaded_ = sanitizerNeeds(subject.plugin, program).runtime;
        guard_ = spawnWorker({.words = {std::filesystem::absolute(program), subject.plugin, subject.spec,
                                        std::to_string(memoryLimitMiB_)},
                              .environment = sanitizerEnvironment(preloaded_, options.symbols),
                              .redirections = redirections});
    } else {
        guard_ = forkSelf(options, redirections);
    }
}

WorkerProcess::~WorkerProcess()
{
    end(0);
}

pid_t WorkerProcess::startCopy(const WorkerDescriptors& descriptors)
{
    const std::scoped_lock lock(ordering_);
    // A plugin's fork handlers may print, and a full pipe would block the template.
    drainOutput();
    const pid_t guard = orderCopy(channel_.descriptor(), descriptors);
    if (guard == 0)
        throw Error("cannot start a worker: the template made no copy");
    return guard;
}

void WorkerProcess::reapCopy(pid_t guard)
{
    const std::scoped_lock lock(ordering_);
    orderReaping(channel_.descriptor(), guard);
}

void WorkerProcess::send(const Request& request)
{
    output_ = {};
    journal_->stop = 0;
    journal_->sutSteps = 0;
    journal_->run = 0;
    journal_->beginCase();
    channel_.send(encode(request));
}

WorkerProcess::Event WorkerProcess::waitForEvent(Seconds timeout, const std::stop_token& stop)
{
    constexpr int tickMilliseconds = 10;
    // A gap much longer than a tick means that this process was suspended, which is no fault of the worker's.
    constexpr Seconds longestTick{0.1};
    constexpr Seconds stopGrace{0.1};
    Seconds stalled{0};
    Seconds stopping{0};
    // A SUT that has swallowed a failed check may wait for ever, and the verdict is known already.
    constexpr Seconds failedCheckGrace{0.5};
    Seconds sinceFailedCheck{0};
    std::uint64_t progress = journal_->progress;
    for (Clock::time_point last = Clock::now();;) {
        if (const std::optional<std::string> message = channel_.take()) {
            try {
                return decodeReply(*message);
            } catch (const Error&) {
                return killAndDescribe(SIGTERM, std::nullopt);
            }
        }
        if (stop.stop_requested())
            journal_->stop = 1;
        if (stopping > stopGrace) {
            end(SIGTERM);
            return Stopped{};
        }
        const Seconds allowed = journal_->fixtureTimeout().count() > 0 ? journal_->fixtureTimeout() : timeout;
        if ((stalled > allowed && journal_->progress == progress) || sinceFailedCheck > failedCheckGrace)
            return killAndDescribe(SIGQUIT, allowed);

        std::array<pollfd, 2> watched{{{channel_.descriptor(), POLLIN, 0}, {outputPipe_.get(), POLLIN, 0}}};
        poll(watched.data(), watched.size(), tickMilliseconds);
        if (watched[1].revents != 0)
            drainOutput();
        if (watched[0].revents != 0 && !channel_.fill(Channel::Wait::No))
            return killAndDescribe(SIGTERM, std::nullopt);

        const Clock::time_point now = Clock::now();
        const Seconds tick = std::min<Seconds>(now - last, longestTick);
        last = now;
        const std::uint64_t previousProgress = progress;
        progress = journal_->progress;
        const bool idle = progress == previousProgress && watched[0].revents == 0;
        stalled = idle ? stalled + tick : Seconds{0};
        sinceFailedCheck = journal_->failedCheck.pending() ? sinceFailedCheck + tick : Seconds{0};
        stopping += stop.stop_requested() ? tick : Seconds{0};
    }
}

void WorkerProcess::drainOutput()
{
    // The buffer is as large as a pipe, so one read gets all that was printed before the worker began to wait.
    std::array<char, 65536> buffer;
    const ssize_t size = read(outputPipe_.get(), buffer.data(), buffer.size());
    if (size == 0)
        outputPipe_ = Descriptor();
    if (size > 0)
        output_.append({buffer.data(), static_cast<std::size_t>(size)});
}

std::string WorkerProcess::takeOutput()
{
    drainOutput();
    const std::string report = fatalSanitizerReport(*journal_);
    return report.empty() ? output_.take() : output_.takeWithReport(report);
}

void WorkerProcess::end(int signal)
{
    if (guard_ == 0)
        return;
    if (signal != 0)
        kill(guard_, signal);
    else
        shutdown(channel_.descriptor(), SHUT_WR);
    // The guard holds the socket open until everything under it is gone.
    constexpr std::chrono::seconds patience{3};
    Clock::time_point deadline = Clock::now() + patience;
    for (pollfd closed{channel_.descriptor(), POLLRDHUP, 0}; poll(&closed, 1, 10) <= 0 && Clock::now() < deadline;) {
        drainOutput();
        // The guard enforces the time in which a fixture must end.
        if (signal == 0 && journal_->fixtureTimeout().count() > 0)
            deadline = Clock::now() + patience;
    }
    kill(-guard_, SIGKILL);
    if (original_)
        original_->reapCopy(guard_);
    else
        TEMP_FAILURE_RETRY(waitpid(guard_, nullptr, 0));
    guard_ = 0;
    if (journal_->ending.known == 0)
        removeScratchRoot(scratchKey_);
    job_.reset();
}

ProcessExit WorkerProcess::finish()
{
    ProcessExit ended = killAndDescribe(0, std::nullopt);
    const int status = journal_->ending.waitStatus;
    if (journal_->fixtureTimeout().count() > 0 && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
        ended.timeout = journal_->fixtureTimeout();
    return ended;
}

ProcessExit WorkerProcess::killAndDescribe(int signal, std::optional<Seconds> timeout)
{
    end(signal);
    return {.timeout = timeout, .memoryLimitMiB = memoryLimitMiB_, .output = takeOutput()};
}

} // namespace whittle::engine
