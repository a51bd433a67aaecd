#pragma once

#include "worker/request_handler.hpp"
#include "worker/worker_process.hpp"

namespace whittle::engine {

/// The templates that a campaign's workers are copied from. Each is started when it is first needed.
struct WorkerTemplates {
    std::mutex mutex;
    /// A sanitizer reads its options at the start, so each setting has its own. A null one cannot be copied.
    std::map<Symbols, std::unique_ptr<WorkerProcess>> bySymbols;
};

/// Idle workers that have made fixtures. A runner takes one of these, if it can, rather than start a server again.
struct WarmWorkers {
    std::mutex mutex;
    std::vector<std::unique_ptr<WorkerProcess>> idle;
};

/// Where a campaign's tests are, and how to run them.
struct RunSetup {
    Subject subject;
    /// Set for tests that are already in this process.
    const WhittleSuite* suite = nullptr;
    Settings settings;
    SpecSupport specSupport = {};
    /// If this is null, every worker loads the plugin itself.
    WorkerTemplates* templates = nullptr;
    /// If this is null, each runner ends its worker.
    WarmWorkers* warmWorkers = nullptr;

    bool usesWorkers() const { return !suite && settings.isolation == Isolation::Worker; }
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
    /// If `expected` is given, a worker that finds different tests causes an Error. It must outlive the runner.
    TestRunner(const RunSetup& setup, std::stop_token stop, const std::vector<TestInfo>* expected = nullptr,
               Symbols symbols = Symbols::No);
    TestRunner(const TestRunner&) = delete;
    ~TestRunner() { lendWorker(); }

    const std::vector<TestInfo>& tests();
    /// After a stop, returns the runs that were completed until then.
    SearchReply search(const SearchRequest& request);
    Execution replay(const ReplayRequest& request);
    TraceResult trace(TraceRequest request);
    /// Traces a tape that is known to hang in its last step, and returns as soon as that step has begun.
    TraceResult traceUntilHang(std::uint32_t test, const Tape& tape, const Violation& hang);
    /// Returns, as JSON, the types and functions that the plugin offers to specs.
    std::string catalog();
    /// Ends the worker, so that the next request gets a fresh one.
    void discardWorker();
    /// Ends a worker that has fixtures, and returns what went wrong as they were destroyed.
    std::optional<Violation> endFixtures();
    /// If the worker has fixtures, leaves it for the next runner that needs one, which may be this.
    void lendWorker();
    bool hasFixtures() const { return worker_ && worker_->journal().hasFixtures != 0; }
    bool usesWorkers() const { return setup_.usesWorkers(); }
    /// Returns true if the next request starts a worker.
    bool startsFresh();

    std::stop_token stop;
    /// How long a worker may make no progress before it is killed.
    Seconds timeout;
    /// Called before each step of a trace, but only if the tests run in this process.
    std::function<void(std::uint32_t)> beforeStep;
    /// Must be set for a trace that reads debug information.
    ObjectReader readObject;

private:
    /// Returns false to end the trace there, which ends the worker too.
    using EventSink = std::function<bool(const TraceEvent&, std::string output)>;
    struct WorkerFailure {
        Execution execution;
        decltype(Journal::ticks) ticks{};
        std::uint64_t run = 0;
        std::uint32_t schedules = 0;
        std::string output;
    };

    void connect();
    void borrowWorker();
    WorkerOptions workerOptions() const;
    /// Starts a worker that loads the plugin, and checks the tests that it finds.
    void load(std::unique_ptr<WorkerProcess>& worker, const WorkerOptions& options);
    /// Returns null if workers cannot be copied.
    WorkerProcess* workerTemplate();
    /// Starts the worker as a copy. Returns false if that cannot be done.
    bool copyWorker();
    std::variant<Reply, WorkerFailure> ask(const Request& request, std::uint32_t test, const EventSink& sink = {});
    TraceResult traceOnce(const TraceRequest& request, const Violation* knownHang = nullptr);
    std::optional<Tape> findFailingSchedule(const TraceRequest& request, Tape passed);
    void identify(Execution& execution) const;
    /// Returns the request without the cases of the corpus that the worker has already.
    SearchRequest withoutKnownCases(SearchRequest request);

    const RunSetup& setup_;
    Symbols symbols_;
    const std::vector<TestInfo>* tests_;
    /// What `tests_` points to if no tests were expected.
    std::vector<TestInfo> foundTests_;
    std::unique_ptr<WorkerProcess> worker_;
    std::optional<JournalMemory> journal_;
    std::optional<RequestHandler> handler_;
    /// The corpus that `handler_` has been given.
    Corpus handlersCorpus_;
    Descriptor sutDirectory_;
    bool wantsFreshWorker_ = false;
    /// True from a request until its last reply. Such a worker is of no use to another runner.
    bool isAsking_ = false;
};

} // namespace whittle::engine
