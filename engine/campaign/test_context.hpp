#pragma once

#include "worker/test_runner.hpp"

namespace whittle::engine {

/// Names the test that a campaign is working on, with all that is needed to start a worker for it.
struct TestContext {
    const RunSetup& setup;
    const std::vector<TestInfo>& tests;
    /// The test's position in `tests`.
    std::uint32_t test = 0;
    std::stop_token stop;

    const TestInfo& info() const { return tests[test]; }
    /// Returns a runner whose first request starts a fresh worker, unless an idle one has fixtures.
    TestRunner runner(Symbols symbols = Symbols::No) const { return {setup, stop, &tests, symbols}; }

    /// Replays a tape once, with such a runner.
    Execution replayFresh(const Tape& tape, Seconds timeout) const
    {
        TestRunner fresh = runner();
        fresh.timeout = timeout;
        return fresh.replay({.test = test, .tape = tape});
    }
};

} // namespace whittle::engine
