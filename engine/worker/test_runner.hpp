#pragma once

#include "worker/request_handler.hpp"
#include "worker/worker_process.hpp"

namespace whittle::engine {

/// Where a campaign's tests are, and how to run them.
struct RunSetup {
    Subject subject;
    /// Set for tests that are already in this process.
    const WhittleSuite* suite = nullptr;
    Settings settings;
    SpecSupport specSupport = {};
};

/// Thrown when a stop was requested and there is no result to give.
struct Interrupted {};

struct TraceResult {
    Trace trace;
    Execution execution;
    /// Set if showing a value crashed or hung. From that step on, the trace lacks those values.
    std::optional<Violation> showViolation;
};

/// The engine's way to run a plugin's tests: each method sends one kind of request and waits for the reply.
/// The tests run in this process, or in a worker that is started when needed and replaced when it dies.
/// A worker's death is returned as a violation like any other.
class TestRunner {
public:
    /// If `expected` is given, a worker that finds different tests causes an Error.
    TestRunner(const RunSetup& setup, std::stop_token stop, const std::vector<TestInfo>* expected = nullptr,
               Symbols symbols = Symbols::No);

    const std::vector<TestInfo>& tests();
    /// After a stop, returns the runs that were completed until then.
    SearchReply search(const SearchRequest& request);
    Execution replay(const ReplayRequest& request);
    TraceResult trace(TraceRequest request);
    /// Returns, as JSON, the types and functions that the plugin offers to specs.
    std::string catalog();
    /// Ends the worker, so that the next request gets a fresh one.
    void discardWorker() { worker_.reset(); }

    std::stop_token stop;
    /// How long a worker may make no progress before it is killed.
    Seconds timeout;
    /// Called before each step of a trace, but only if the tests run in this process.
    std::function<void(std::uint32_t)> beforeStep;

private:
    using EventSink = std::function<void(const TraceEvent&, std::string output)>;
    struct WorkerFailure {
        Execution execution;
        std::uint64_t run = 0;
        std::string output;
    };

    void connect();
    std::variant<Reply, WorkerFailure> ask(const Request& request, std::uint32_t test, const EventSink& sink = {});
    TraceResult traceOnce(const TraceRequest& request);

    const RunSetup& setup_;
    Symbols symbols_;
    std::optional<std::vector<TestInfo>> tests_;
    std::optional<WorkerProcess> worker_;
    std::optional<JournalMemory> journal_;
    std::optional<RequestHandler> handler_;
};

} // namespace whittle::engine
