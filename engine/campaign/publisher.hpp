#pragma once

#include "campaign/campaign.hpp"

namespace whittle::engine {

/// Above this number of tests, a campaign avoids doing for each test what takes time for all of them.
constexpr std::size_t manyTests = 100;

/// Holds the report as it grows, and hands copies of it to the observer.
/// Change `now`, then call `tick`, or `enter` to change the stage and publish at once.
class Publisher {
public:
    explicit Publisher(const Observer& observer) : observer_(observer) {}

    /// Returns the test in progress.
    TestReport& test() { return snapshot.report.tests.back(); }
    const Observer& observer() const { return observer_; }

    void enter(Stage stage)
    {
        snapshot.stage = stage;
        // Every test enters the search, and a snapshot copies all the tests before it.
        if (stage == Stage::Searching && snapshot.report.tests.size() > manyTests)
            tick();
        else
            publish();
    }
    /// Publishes a snapshot if enough time has passed since the last one.
    void tick()
    {
        if (observer_.onSnapshot && Clock::now() >= due_)
            publish();
    }

    Snapshot snapshot;

private:
    using Clock = std::chrono::steady_clock;

    void publish()
    {
        constexpr std::chrono::milliseconds interval{45};
        const Clock::time_point began = Clock::now();
        if (observer_.onSnapshot)
            observer_.onSnapshot(std::make_shared<const Snapshot>(snapshot));
        // Copying a very long trace is slow, so publishing is limited to a tenth of the time.
        due_ = began + std::max<Clock::duration>(interval, (Clock::now() - began) * 10);
    }

    const Observer& observer_;
    Clock::time_point due_;
};

} // namespace whittle::engine
