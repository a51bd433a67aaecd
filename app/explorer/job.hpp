#pragma once

#include <QThreadPool>

#include <functional>
#include <mutex>
#include <stop_token>

namespace whittle::explorer {

/// One line of work on a thread of its own. Starting anew cancels what came before, and drops its results.
class Job : public QObject {
public:
    using Delivery = std::function<void()>;

    /// What the work holds while it runs. Deliveries run on the window's thread, in order.
    class Context {
    public:
        Context(Job& job, std::uint64_t id, std::stop_token stop) : job_(job), id_(id), stop_(std::move(stop)) {}
        const std::stop_token& stop() const { return stop_; }
        void deliver(Delivery delivery) const;
        /// Takes the place of one that is still waiting, so that a busy window never falls behind.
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
    /// Receives the message of what the work threw.
    using OnError = std::function<void(const QString&)>;

    Job();
    ~Job() override;
    void start(Work work, OnError onError);
    /// Runs after the work so far, and cancels none of it.
    void queue(Work work, OnError onError);
    /// Asks the work to end early. Its results still arrive.
    void stop();
    void cancel();
    /// Waits for the work so far.
    void finish() { thread_.waitForDone(); }

private:
    std::uint64_t id_ = 0;
    std::stop_source stop_;
    QThreadPool thread_;
};

} // namespace whittle::explorer
