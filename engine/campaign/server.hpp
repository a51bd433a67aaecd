#pragma once

#include "campaign/campaign.hpp"
#include "execute/messages.hpp"
#include "parallel/concurrent.hpp"

#include <memory>

namespace whittle::engine {

using MakeSuite = Campaign::MakeSuite;

/// Loads the subject's plugin into this process. Throws Error.
std::shared_ptr<const WhittleSuite> loadSubject(const Subject& subject, MakeSuite makeSuite);

/// Answers requests about a loaded suite, in a worker or in the engine's own process.
class Server {
public:
    Server(std::shared_ptr<const WhittleSuite> suite, Journal& journal);

    const std::vector<TestInfo>& tests() const { return tests_; }
    /// A trace's events go to `sink` first. Throws Error.
    Reply answer(const Request& request, const TraceSink& sink);

    /// Called before each step of a trace, with its number.
    std::function<void(std::uint32_t)> beforeStep;

private:
    SearchReply search(const SearchRequest& request);
    Execution replay(const ReplayRequest& request);
    TraceReply trace(const TraceRequest& request, const TraceSink& sink);
    Instance& instanceOf(std::uint32_t test);
    ConcurrentPlayer& playerFor(const Instance& instance);
    Execution lastExecution() const;

    std::shared_ptr<const WhittleSuite> suite_;
    std::vector<TestInfo> tests_;
    Journal& journal_;
    std::unique_ptr<Instance> instance_;
    ConcurrentPlayer concurrent_;
};

/// The whole life of a worker process, whose descriptors are those of worker.hpp. Returns its exit status.
int serve(const Subject& subject, std::uint64_t memoryLimitMiB, MakeSuite makeSuite);

/// The main function of whittle-worker.
int serveWorker(int argc, char** argv, MakeSuite makeSuite);

} // namespace whittle::engine
