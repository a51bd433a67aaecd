#pragma once

#include <QThreadPool>

#include <functional>
#include <mutex>
#include <stop_token>

namespace whittle::explorer {

/// Runs work on its own background thread, one piece at a time, and delivers results to the window's thread.
/// The work passes each result to `Context::deliver` as a function.
/// Starting new work cancels the earlier work and drops its undelivered results.
class Job : public QObject {
public:
    using Delivery = std::function<void()>;

    /// The work's handle to its job. Deliveries run on the window's thread, in order.
    class Context {
    public:
        Context(Job& job, std::uint64_t id, std::stop_token stop) : job_(job), id_(id), stop_(std::move(stop)) {}
        const std::stop_token& stop() const { return stop_; }
        void deliver(Delivery delivery) const;
        /// Replaces the previous such delivery if it has not run yet, so that a busy window never falls behind.
        void deliverLatest(Delivery delivery) const;

    private:
        struct Slot {
            std::mutex mutex;
            Delivery waiting;
        };

        Job& job_;
        std::uint64_t id_;
        std::stop_token stop_;
        std::shared_ptr<Slot> latest_ = std::make_shared<Slot>();
    };

    using Work = std::function<void(const Context&)>;
    /// Receives the message of an exception that the work threw.
    using OnError = std::function<void(const QString&)>;

    Job();
    ~Job() override;
    void start(Work work, OnError onError);
    /// Runs `work` after the work that is already queued, and cancels none of it.
    void queue(Work work, OnError onError);
    /// Asks the work to end early. Its results still arrive.
    void stop();
    /// Stops the work, discards what is queued, and drops all undelivered results.
    void cancel();
    /// Blocks until all queued work has ended.
    void finish() { thread_.waitForDone(); }

private:
    std::uint64_t id_ = 0;
    std::stop_source stop_;
    QThreadPool thread_;
};

} // namespace whittle::explorer
