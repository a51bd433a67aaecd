#pragma once

#include "execute/lingering_threads.hpp"
#include "search/guided/feature_pool.hpp"
#include "threads/concurrent_player.hpp"
#include "worker/messages.hpp"
#include "worker/spec_support.hpp"

#include <memory>
#include <set>

namespace whittle::engine {

/// Loads the subject's plugin into this process. Throws Error.
std::shared_ptr<const WhittleSuite> loadSubject(const Subject& subject, SpecSupport specSupport);

/// The answering end of the messages in messages.hpp. It runs the tests of a loaded suite.
/// A worker passes it each request that arrives. For tests in the engine's own process, TestRunner calls it directly.
class RequestHandler {
public:
    RequestHandler(std::shared_ptr<const WhittleSuite> suite, Journal& journal, SpecSupport specSupport = {});

    const std::vector<TestInfo>& tests() const { return tests_; }
    /// Carries out the request. A trace's events go to `sink` before this returns. Throws Error.
    Reply answer(const Request& request, const TraceSink& sink);

    /// Called before each step of a trace, with its number.
    std::function<void(std::uint32_t)> beforeStep;
    /// Must be set for a trace that reads debug information.
    ObjectReader readObject;

private:
    SearchReply search(const SearchRequest& request);
    /// Returns the request's parameters with the whole corpus.
    SearchParameters withKnownCorpus(const SearchRequest& request);
    SearchReply adopt(const SearchRequest& request);
    /// Adds the case that has just run to `finds`, if it had new features.
    void collectFind(std::vector<KeptCase>& finds, std::uint64_t run) const;
    Execution replay(const ReplayRequest& request);
    TraceReply trace(const TraceRequest& request, const TraceSink& sink);
    CatalogReply catalog() const;
    Instance& instanceOf(std::uint32_t test, HeapLayout heap);
    ConcurrentPlayer& playerFor(const Instance& instance);
    template <class Source, class TapeOrCase>
    void warmUpFor(const TapeOrCase& input);
    Execution lastExecution() const;
    /// Gives the threads that a passing request has left behind the time to fail a check.
    void awaitLateChecks();

    std::shared_ptr<const WhittleSuite> suite_;
    std::vector<TestInfo> tests_;
    Journal& journal_;
    SpecSupport specSupport_;
    std::unique_ptr<Instance> instance_;
    /// The tests that have run a case with faults in this process.
    std::set<const TestInfo*> warmTests_;
    ConcurrentPlayer concurrent_;
    LingeringThreads lingering_;
    Corpus corpus_;
    FeaturePool pool_;
};

} // namespace whittle::engine
