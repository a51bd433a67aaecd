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
    /// Showing a value crashed or hung; the trace goes without from there on.
    std::optional<Violation> showViolation;
};

/// Runs a plugin's tests in a worker, which it starts when needed and replaces when it dies, or in this process.
/// To the caller, a worker's death is a fault like any other.
class TestRunner {
public:
    /// With `expected`, a worker that finds other tests is an Error.
    TestRunner(const RunSetup& setup, std::stop_token stop, const std::vector<TestInfo>* expected = nullptr,
               Symbols symbols = Symbols::No);

    const std::vector<TestInfo>& tests();
    /// On a stop, the runs until then.
    SearchReply search(const SearchRequest& request);
    Execution replay(const ReplayRequest& request);
    TraceResult trace(TraceRequest request);
    /// Returns, as JSON, the types and functions that the plugin offers to specs.
    std::string catalog();
    /// The next request gets a fresh worker.
    void discardWorker() { worker_.reset(); }

    std::stop_token stop;
    Seconds timeout;
    /// Only in this process.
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
