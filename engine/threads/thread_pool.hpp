#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace whittle::engine {

/// Keeps the threads of the branches alive from one case to the next. Call `start`, then `waitFor` until it is true.
/// Work is handed over under a mutex, so that ThreadSanitizer sees the synchronisation.
class ThreadPool {
public:
    ThreadPool() = default;
    ThreadPool(const ThreadPool&) = delete;
    ~ThreadPool();

    /// Starts `work(0)` to `work(count - 1)`, each on its own thread.
    void start(std::size_t count, std::function<void(std::size_t)> work);
    /// Waits for at most `timeout`, and returns whether all the work has finished.
    bool waitFor(std::chrono::milliseconds timeout);
    std::size_t size() const { return threads_.size(); }

private:
    void serve(std::size_t index);

    std::mutex mutex_;
    std::condition_variable started_;
    std::condition_variable finished_;
    std::function<void(std::size_t)> work_;
    /// One bit for each thread that has yet to return.
    unsigned busy_ = 0;
    bool closing_ = false;
    std::vector<std::jthread> threads_;
};

} // namespace whittle::engine
