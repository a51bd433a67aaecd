// A bounded queue whose `push` claims a cell under the lock and fills it afterwards. It passes on one thread; with
// `--threads 2`, a pop takes the cell before it is filled.
#include <whittle/whittle.hpp>

#include <array>
#include <optional>
#include <vector>

namespace gen = whittle::gen;

namespace {

constexpr std::size_t capacity = 3;
using Items = std::vector<int>;

class Queue {
public:
    /// False when the queue is full.
    bool push(int item)
    {
        std::unique_lock lock(mutex_);
        if (tail_ - head_ == capacity)
            return false;
        int& cell = cells_[tail_++ % capacity];
#ifndef FIXED
        lock.unlock();
#endif
        WHITTLE_YIELD();
        cell = item;
        return true;
    }

    std::optional<int> pop()
    {
        const std::lock_guard lock(mutex_);
        return head_ == tail_ ? std::nullopt : std::optional(cells_[head_++ % capacity]);
    }

private:
    mutable whittle::Mutex mutex_;
    std::array<int, capacity> cells_{};
    std::size_t head_ = 0;
    std::size_t tail_ = 0;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    suite.stateful<Items, Queue>("queue")
        .model([] { return Items{}; })
        .sut([] { return Queue{}; })

        // No preconditions: what happens to a full or an empty queue is part of the contract.
        .command("push")
        .forall("item", gen::integer(0, 99))
        .exec([](int item, Queue& queue) { return queue.push(item); })
        .expect([](int, const Items& model) { return model.size() < capacity; })
        .next([](int item, Items& model) {
            if (model.size() < capacity)
                model.push_back(item);
        })

        .command("pop")
        .exec([](Queue& queue) { return queue.pop(); })
        .expect([](const Items& model) { return model.empty() ? std::nullopt : std::optional(model.front()); })
        .next([](Items& model) {
            if (!model.empty())
                model.erase(model.begin());
        });
}
