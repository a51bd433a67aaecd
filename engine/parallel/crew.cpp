#include "parallel/crew.hpp"

namespace whittle::engine {

Crew::~Crew()
{
    const std::scoped_lock lock(mutex_);
    closing_ = true;
    started_.notify_all();
}

void Crew::start(std::size_t count, std::function<void(std::size_t)> work)
{
    while (threads_.size() < count)
        threads_.emplace_back([this, index = threads_.size()] { serve(index); });
    {
        const std::scoped_lock lock(mutex_);
        work_ = std::move(work);
        busy_ = (1U << count) - 1;
    }
    started_.notify_all();
}

bool Crew::waitFor(std::chrono::milliseconds patience)
{
    std::unique_lock lock(mutex_);
    // The steady clock's wait is one that g++ 12's ThreadSanitizer does not follow.
    return finished_.wait_until(lock, std::chrono::system_clock::now() + patience, [&] { return busy_ == 0; });
}

void Crew::serve(std::size_t index)
{
    const unsigned bit = 1U << index;
    for (std::unique_lock lock(mutex_);;) {
        started_.wait(lock, [&] { return closing_ || (busy_ & bit) != 0; });
        if (closing_)
            return;
        lock.unlock();
        work_(index);
        lock.lock();
        busy_ &= ~bit;
        if (busy_ == 0)
            finished_.notify_one();
    }
}

} // namespace whittle::engine
