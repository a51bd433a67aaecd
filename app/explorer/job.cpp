#include "app/explorer/job.hpp"

#include "widgets/common/text.hpp"

namespace whittle::explorer {

void Job::Context::deliver(Delivery delivery) const
{
    QMetaObject::invokeMethod(
        &job_,
        [&job = job_, id = id_, delivery = std::move(delivery)] {
            if (job.id_ == id)
                delivery();
        },
        Qt::QueuedConnection);
}

void Job::Context::deliverLatest(Delivery delivery) const
{
    const std::scoped_lock lock(latest_->mutex);
    const bool alreadyPosted = latest_->waiting != nullptr;
    latest_->waiting = std::move(delivery);
    if (alreadyPosted)
        return;
    deliver([slot = latest_] {
        std::unique_lock taking(slot->mutex);
        const Delivery waiting = std::exchange(slot->waiting, {});
        taking.unlock();
        waiting();
    });
}

Job::Job()
{
    thread_.setMaxThreadCount(1);
}

Job::~Job()
{
    cancel();
    thread_.waitForDone();
}

void Job::start(Work work, OnError onError)
{
    cancel();
    queue(std::move(work), std::move(onError));
}

void Job::queue(Work work, OnError onError)
{
    thread_.start(
        [context = Context(*this, id_, stop_.get_token()), work = std::move(work), onError = std::move(onError)] {
            try {
                work(context);
            } catch (const std::exception& error) {
                context.deliver([onError, message = widgets::linesOf(error.what())] { onError(message); });
            }
        });
}

void Job::stop()
{
    stop_.request_stop();
    stop_ = std::stop_source(); // Later work must not start out stopped.
}

void Job::cancel()
{
    ++id_;
    thread_.clear();
    stop();
}

} // namespace whittle::explorer
