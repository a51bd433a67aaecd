#pragma once

#include "campaign/server.hpp"
#include "execute/worker.hpp"

namespace whittle::engine {

/// Where a campaign's tests are, and how to run them.
struct Setup {
    Subject subject;
    /// Set for tests that are already in this process.
    const WhittleSuite* suite = nullptr;
    Settings settings;
    MakeSuite makeSuite = nullptr;
};

/// Thrown when a stop was requested and there is no result to give.
struct Interrupted {};

struct Traced {
    Trace trace;
    Execution execution;
    /// Showing a value crashed or hung; the trace goes without from there on.
    std::optional<Fault> showFault;
};

/// Runs a plugin's tests in a worker, which it starts when needed and replaces when it dies, or in this process.
/// To the caller, a worker's death is a fault like any other.
class Runner {
public:
    /// With `expected`, a worker that finds other tests is an Error.
    Runner(const Setup& setup, std::stop_token stop, const std::vector<TestInfo>* expected = nullptr,
           Symbols symbols = Symbols::No);

    const std::vector<TestInfo>& tests();
    /// On a stop, the runs until then.
    SearchReply search(const SearchRequest& request);
    Execution replay(const ReplayRequest& request);
    Traced trace(TraceRequest request);
    /// The next request gets a fresh worker.
    void discardWorker() { worker_.reset(); }

    std::stop_token stop;
    Seconds timeout;
    /// Only in this process.
    std::function<void(std::uint32_t)> beforeStep;

private:
    using EventSink = std::function<void(const TraceEvent&, std::string output)>;
    struct Died {
        Execution execution;
        std::uint64_t run = 0;
        std::string output;
    };

    void connect();
    std::variant<Reply, Died> ask(const Request& request, std::uint32_t test, const EventSink& sink = {});
    Traced traceOnce(const TraceRequest& request);

    const Setup& setup_;
    Symbols symbols_;
    std::optional<std::vector<TestInfo>> tests_;
    std::optional<Worker> worker_;
    std::optional<JournalMemory> journal_;
    std::optional<Server> server_;
};

} // namespace whittle::engine
