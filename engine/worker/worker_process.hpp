#pragma once

#include "process/exit_diagnosis.hpp"
#include "process/output_buffer.hpp"
#include "process/sanitizers.hpp"
#include "worker/channel.hpp"
#include "worker/job_number.hpp"
#include "worker/messages.hpp"
#include "worker/worker_template.hpp"

#include <mutex>
#include <stop_token>

namespace whittle::engine {

/// The descriptors that a worker starts with.
constexpr int workerSocket = 3;
constexpr int workerJournal = 4;

class WorkerProcess;

struct WorkerOptions {
    Subject subject;
    std::uint64_t memoryLimitMiB = 0;
    Symbols symbols = Symbols::No;
    /// If the whittle-worker program cannot be found, this process forks and the child runs this function.
    int (*serve)(const Subject&, std::uint64_t memoryLimitMiB) = nullptr;
    /// If set, the worker is a copy of this template, which must outlive it. A copy does not send its tests.
    WorkerProcess* original = nullptr;
    /// A template runs no test, so it takes no job number.
    bool isTemplate = false;
};

/// The engine's handle on a worker, which is a child process that loads a plugin. Call `send`, then `waitForEvent`.
/// Destroying it ends the worker and every process that the worker started.
class WorkerProcess {
public:
    struct Stopped {};
    using Event = std::variant<Reply, ProcessExit, Stopped>;

    explicit WorkerProcess(const WorkerOptions& options);
    WorkerProcess(const WorkerProcess&) = delete;
    ~WorkerProcess();

    void send(const Request& request);
    /// Lets the worker continue. It waits after each finished step of a trace.
    void acknowledge() { channel_.send({}); }
    /// Answers an ObjectQuery.
    void answer(const Value& value) { channel_.send(encode(Request(value))); }

    /// Waits for a message. The worker is killed if it makes no progress for `timeout`, or is slow to obey `stop`.
    /// After a ProcessExit or Stopped, the worker is gone and only its journal is left.
    Event waitForEvent(Seconds timeout, const std::stop_token& stop);

    /// Lets an idle worker end by itself, and waits until it has.
    ProcessExit finish();

    /// Returns what the worker has printed since the last call or request. Past the limit, only the end is kept.
    std::string takeOutput();
    Journal& journal() const { return *journal_; }
    /// Returns the sanitizer runtime that was preloaded into the worker, or an empty string.
    const std::string& preloaded() const { return preloaded_; }

    /// The corpus that the worker has been sent.
    Corpus corpus;

private:
    void drainOutput();
    pid_t startCopy(const WorkerDescriptors& descriptors);
    void reapCopy(pid_t guard);
    /// Sends `signal` to the guard process, and waits until all the processes are gone.
    /// If `signal` is 0, it lets the worker end by itself.
    void end(int signal);
    ProcessExit killAndDescribe(int signal, std::optional<Seconds> timeout);

    JournalMemory journal_;
    Channel channel_;
    Descriptor outputPipe_;
    OutputBuffer output_;
    std::string preloaded_;
    std::uint64_t memoryLimitMiB_;
    pid_t guard_ = 0;
    WorkerProcess* original_;
    std::uint64_t scratchKey_;
    std::optional<JobNumber> job_;
    /// A template takes orders from several threads, one at a time.
    std::mutex ordering_;
};

} // namespace whittle::engine
