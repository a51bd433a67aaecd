#pragma once

#include "campaign/campaign.hpp"

namespace whittle::engine {

/// Holds the report as it grows, and hands copies of it to the observer.
class Publisher {
public:
    explicit Publisher(const Observer& observer) : observer_(observer) {}

    /// The test in progress.
    TestReport& test() { return now.report.tests.back(); }
    const Observer& observer() const { return observer_; }

    void enter(Stage stage)
    {
        now.stage = stage;
        publish();
    }
    /// Publishes if it is time to.
    void tick()
    {
        if (observer_.onSnapshot && Clock::now() >= due_)
            publish();
    }

    Snapshot now;

private:
    using Clock = std::chrono::steady_clock;

    void publish()
    {
        constexpr std::chrono::milliseconds interval{45};
        const Clock::time_point began = Clock::now();
        if (observer_.onSnapshot)
            observer_.onSnapshot(std::make_shared<const Snapshot>(now));
        // Copying a very long trace must not take over.
        due_ = began + std::max<Clock::duration>(interval, (Clock::now() - began) * 10);
    }

    const Observer& observer_;
    Clock::time_point due_;
};

} // namespace whittle::engine
