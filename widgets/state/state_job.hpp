#pragma once

#include "core/trace.hpp"

#include <QCoreApplication>
#include <QThreadPool>
#include <memory>

namespace whittle::widgets {

/// States with fewer values than this, all together, are worked through at once.
constexpr std::size_t quickValueCount = 20'000;

/// Counts the values in a state, or in all the states of a trace. Both stop counting soon after `quickValueCount`.
std::size_t valueCountOf(const std::optional<engine::Value>& state);
std::size_t valueCountOf(const engine::Trace& trace);

/// Lets go of `owner` on another thread, because freeing large states takes as long as comparing them.
void releaseInBackground(std::shared_ptr<const void> owner);

/// Does a piece of work on states, on another thread if they are large, so that the window does not stall.
/// Only the latest piece is answered, and none after the job is destroyed.
class StateJob {
public:
    /// `work` must own all that it reads. `done` gets its result, on the window's thread.
    template <class Work, class Done>
    void run(std::size_t valueCount, const Work& work, const Done& done)
    {
        cancel();
        if (valueCount < quickValueCount) {
            done(work());
            return;
        }
        ticket_ = std::make_shared<char>();
        QThreadPool::globalInstance()->start([this, work, done, ticket = std::weak_ptr(ticket_), application = qApp] {
            if (ticket.expired())
                return;
            auto answer = [this, done, ticket, result = work()]() mutable {
                if (ticket.expired())
                    return;
                ticket_.reset();
                done(std::move(result));
            };
            if (!ticket.expired())
                QMetaObject::invokeMethod(application, std::move(answer), Qt::QueuedConnection);
        });
    }

    void cancel() { ticket_.reset(); }
    /// Returns true while an answer is still to come.
    bool busy() const { return ticket_ != nullptr; }

private:
    std::shared_ptr<char> ticket_;
};

} // namespace whittle::widgets
