#pragma once

#include "campaign/test_context.hpp"
#include "shrink/case_runner.hpp"

namespace whittle::engine {

/// Runs the shrinker's candidates in a worker.
class WorkerCaseRunner : public CaseRunner {
public:
    /// When the worker is replaced. A fresh one is slow, but no earlier candidate can affect it.
    enum class Restart : std::uint8_t { OnlyIfInDoubt, AfterEachFailure, BeforeEachCandidate };

    struct Options {
        /// The failure that is being shrunk.
        Violation target;
        Seconds timeout{};
        /// A candidate that passes is run again, up to this many times in all. A flaky failure needs several.
        unsigned tries = 1;
        Restart restart = Restart::OnlyIfInDoubt;
        /// The user's weights, by command, for the cases that `searchNear` invents.
        std::map<std::string, double> weights{};
        /// Called before each candidate or batch runs.
        std::function<void()> beforeEach{};
    };

    WorkerCaseRunner(const TestContext& context, Options options);

    Execution run(const Tape& tape) override;
    Execution observe(const Tape& tape) override;
    void searchSchedulesHarder() override { searchesHarder_ = true; }
    std::optional<Tape> runOnModel(const Tape& tape) override;
    Found searchNear(const Tape& tape, std::uint64_t first, std::uint64_t count) override;

    /// Replaces the token that stops the runs.
    void obey(std::stop_token stop) { runner_.stop = std::move(stop); }
    bool startsFresh() { return runner_.startsFresh(); }
    void lendWorker() { runner_.lendWorker(); }

    /// Other failures that a candidate showed in a used worker, and did not show again in a fresh one.
    const std::vector<Violation>& unrepeated() const { return unrepeated_; }

private:
    void prepare();
    Execution replay(const Tape& tape);
    void settleOtherFailure(Execution& execution);
    unsigned otherSchedulesFor(const Tape& tape) const;

    const TestContext& context_;
    Options options_;
    TestRunner runner_;
    bool searchesHarder_ = false;
    /// The fewest calls, and the fewest of them in branches, of a candidate that has failed as the target does.
    std::pair<std::size_t, std::size_t> smallestFailing_{SIZE_MAX, SIZE_MAX};
    /// Other failures that are known to occur in a fresh worker.
    std::vector<Violation> repeated_;
    std::vector<Violation> unrepeated_;
};

} // namespace whittle::engine
