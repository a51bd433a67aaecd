#pragma once

#include "campaign/test_context.hpp"
#include "shrink/case_runner.hpp"

namespace whittle::engine {

/// Runs the shrinker's candidates in a worker.
class WorkerCaseRunner : public CaseRunner {
public:
    struct Options {
        Seconds timeout{};
        /// A candidate that passes is run again, up to this many times in all. A flaky failure needs several.
        unsigned tries = 1;
        /// Gives each candidate a fresh worker. That is slow, but no candidate can then affect the next.
        bool freshWorkers = false;
        /// The user's weights, by command, for the cases that `searchNear` invents.
        std::map<std::string, double> weights{};
        /// Called before each candidate or batch runs.
        std::function<void()> beforeEach{};
    };

    WorkerCaseRunner(const TestContext& context, Options options);

    Execution run(const Tape& tape) override;
    std::optional<Tape> runOnModel(const Tape& tape) override;
    Found searchNear(const Tape& tape, std::uint64_t first, std::uint64_t count) override;

private:
    void prepare();

    const TestContext& context_;
    Options options_;
    TestRunner runner_;
};

} // namespace whittle::engine
