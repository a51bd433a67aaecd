#pragma once

#include <QCoreApplication>
#include <QThreadPool>
#include <memory>

namespace whittle::widgets {

/// States with fewer values than this, all together, are worked through at once.
constexpr std::size_t quickValueCount = 20'000;

/// Does a piece of work on states, on another thread if they are large, so that the window does not stall.
/// Only the latest piece is answered, and none after the job is destroyed.
class StateJob {
public:
    /// `work` must own all that it reads. `done` gets its result, on the window's thread.
    template <class Work, class Done>
    void run(std::size_t valueCount, Work work, Done done)
    {
        cancel();
        if (valueCount < quickValueCount) {
            done(work());
            return;
        }
        ticket_ = std::make_shared<char>();
        QThreadPool::globalInstance()->start([work, done, ticket = std::weak_ptr(ticket_), application = qApp] {
            if (ticket.expired())
                return;
            auto answer = [done, ticket, result = work()]() mutable {
                if (!ticket.expired())
                    done(std::move(result));
            };
            QMetaObject::invokeMethod(application, std::move(answer), Qt::QueuedConnection);
        });
    }

    void cancel() { ticket_.reset(); }

private:
    std::shared_ptr<char> ticket_;
};

} // namespace whittle::widgets
