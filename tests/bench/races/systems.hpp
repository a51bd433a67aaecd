// Racy systems with no marks, each with a fixed twin. The tests of the scheduler and its benchmark use them.
#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

namespace races {

/// The work-stealing deque of Chase and Lev. Its owner pushes and takes at the bottom, and thieves steal from the top.
/// For the last item the owner must compete with the thieves, and without `Fixed` it does not.
template <bool Fixed>
class StealingDeque {
public:
    void push(int item)
    {
        const long bottom = bottom_.load();
        cell(bottom).store(item);
        bottom_.store(bottom + 1);
    }

    std::optional<int> take()
    {
        const long bottom = bottom_.load() - 1;
        bottom_.store(bottom);
        long top = top_.load();
        std::optional<int> item;
        if (top <= bottom)
            item = cell(bottom).load();
        if (top < bottom || (top == bottom && !Fixed))
            return item;
        if (top == bottom && !top_.compare_exchange_strong(top, top + 1))
            item.reset();
        bottom_.store(bottom + 1);
        return item;
    }

    std::optional<int> steal()
    {
        for (;;) {
            long top = top_.load();
            if (top >= bottom_.load())
                return std::nullopt;
            const int item = cell(top).load();
            if (top_.compare_exchange_strong(top, top + 1))
                return item;
        }
    }

private:
    std::atomic<int>& cell(long index) { return cells_[static_cast<std::size_t>(index) % cells_.size()]; }

    std::array<std::atomic<int>, 256> cells_{};
    std::atomic<long> top_ = 0;
    std::atomic<long> bottom_ = 0;
};

/// Double-checked initialisation. Without `Fixed`, the pointer is published before the object is filled in.
template <bool Fixed>
class LazySetting {
public:
    int get()
    {
        if (!published_.load()) {
            const std::lock_guard lock(mutex_);
            if (!published_.load()) {
                owned_ = std::make_unique<int>(Fixed ? 42 : 0);
                published_.store(owned_.get());
                if (!Fixed)
                    *owned_ = 42;
            }
        }
        return *published_.load();
    }

private:
    std::mutex mutex_;
    std::unique_ptr<int> owned_;
    std::atomic<int*> published_ = nullptr;
};

/// Doubles numbers on a thread of its own. Without `Fixed`, a request is announced with no lock held, so the
/// notification can fall between the worker's look at the flag and its wait.
template <bool Fixed>
class Doubler {
public:
    Doubler() = default;
    Doubler(const Doubler&) = delete;
    ~Doubler()
    {
        {
            const std::lock_guard lock(mutex_);
            stops_ = true;
        }
        requested_.notify_one();
        worker_.join();
    }

    int twice(int number)
    {
        const std::lock_guard oneCaller(callers_);
        number_ = number;
        {
            std::unique_lock lock(mutex_, std::defer_lock);
            if (Fixed)
                lock.lock();
            hasRequest_ = true;
        }
        requested_.notify_one();
        std::unique_lock lock(mutex_);
        answered_.wait(lock, [this] { return !hasRequest_; });
        return number_;
    }

private:
    void serve()
    {
        for (std::unique_lock lock(mutex_);;) {
            requested_.wait(lock, [this] { return hasRequest_ || stops_; });
            if (stops_)
                return;
            number_ *= 2;
            hasRequest_ = false;
            answered_.notify_one();
        }
    }

    std::mutex callers_;
    std::mutex mutex_;
    std::condition_variable requested_;
    std::condition_variable answered_;
    std::atomic<bool> hasRequest_ = false;
    bool stops_ = false;
    int number_ = 0;
    std::thread worker_{[this] { serve(); }};
};

/// A Treiber stack whose nodes are reused. Without `Fixed`, its top has no tag, which allows the ABA problem.
template <bool Fixed>
class TreiberStack {
public:
    void push(int value)
    {
        const std::uint32_t node = takeNode();
        nodes_[node].value = value;
        std::uint64_t top = top_.load();
        do
            nodes_[node].next = static_cast<std::uint32_t>(top);
        while (!top_.compare_exchange_weak(top, wordOf(node, top)));
    }

    std::optional<int> pop()
    {
        for (std::uint64_t top = top_.load(); static_cast<std::uint32_t>(top) != 0;) {
            const auto node = static_cast<std::uint32_t>(top);
            if (top_.compare_exchange_weak(top, wordOf(nodes_[node].next.load(), top))) {
                const int value = nodes_[node].value;
                giveBack(node);
                return value;
            }
        }
        return std::nullopt;
    }

private:
    struct Node {
        std::atomic<int> value;
        std::atomic<std::uint32_t> next;
    };

    static std::uint64_t wordOf(std::uint32_t node, std::uint64_t old)
    {
        return Fixed ? ((old >> 32U) + 1) << 32U | node : node;
    }

    /// Freed nodes are reused oldest first.
    std::uint32_t takeNode()
    {
        const std::lock_guard lock(mutex_);
        return freed_ != reused_ ? ring_[reused_++ % ring_.size()] : fresh_++ % 256;
    }

    void giveBack(std::uint32_t node)
    {
        const std::lock_guard lock(mutex_);
        ring_[freed_++ % ring_.size()] = node;
    }

    std::array<Node, 256> nodes_{};
    std::atomic<std::uint64_t> top_ = 0;
    std::mutex mutex_;
    std::array<std::uint32_t, 256> ring_{};
    std::uint32_t freed_ = 0;
    std::uint32_t reused_ = 0;
    std::uint32_t fresh_ = 1;
};

} // namespace races
