#pragma once

#include "process/exit_diagnosis.hpp"
#include "process/sanitizers.hpp"
#include "worker/channel.hpp"
#include "worker/messages.hpp"

#include <stop_token>

namespace whittle::engine {

/// The descriptors that a worker starts with.
constexpr int workerSocket = 3;
constexpr int workerJournal = 4;

struct WorkerOptions {
    Subject subject;
    std::uint64_t memoryLimitMiB = 0;
    Symbols symbols = Symbols::No;
    /// What a forked copy of this process runs where the whittle-worker program cannot be found.
    int (*serve)(const Subject&, std::uint64_t memoryLimitMiB) = nullptr;
};

/// A child process that loads a plugin. Nothing that it started is left once this is destroyed.
class WorkerProcess {
public:
    struct Stopped {};
    using Event = std::variant<Reply, ProcessExit, Stopped>;

    explicit WorkerProcess(const WorkerOptions& options);
    WorkerProcess(const WorkerProcess&) = delete;
    ~WorkerProcess();

    void send(const Request& request);
    /// Lets a worker that waits after a trace event go on.
    void acknowledge() { channel_.send({}); }

    /// Waits for a message. The worker is killed if it makes no progress for `timeout`, or is slow to heed `stop`;
    /// after a ProcessExit or Stopped it is gone, and only its journal is left.
    Event waitForEvent(Seconds timeout, const std::stop_token& stop);

    /// What it has printed since the last call or request: the end of it, past the limit.
    std::string takeOutput();
    Journal& journal() const { return *journal_; }

private:
    void drainOutput();
    /// Sends the guard `signal`, or with 0 lets the worker end by itself, and waits until all are gone.
    void end(int signal);
    ProcessExit die(int signal, std::optional<Seconds> timeout);

    JournalMemory journal_;
    Channel channel_;
    Descriptor outputPipe_;
    std::string output_;
    std::uint64_t outputDropped_ = 0;
    std::uint64_t memoryLimitMiB_;
    pid_t guard_ = 0;
};

} // namespace whittle::engine
