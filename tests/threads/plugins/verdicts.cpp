// Tests for two threads, in which it is easy to reach the wrong verdict.
#include <whittle/whittle.hpp>

#include <algorithm>
#include <deque>
#include <unistd.h>

namespace {

namespace gen = whittle::gen;
using Items = std::deque<int>;

struct Queue {
    /// An odd value returns late, so the order of the returns is often not the order of the items.
    void push(int value)
    {
        {
            const std::scoped_lock held(lock);
            items.push_back(value);
        }
        if (value % 2 != 0)
            usleep(200);
    }

    /// Loses an item if another thread pushes at the same time.
    void pushRacily(int value)
    {
        Items longer = items;
        longer.push_back(value);
        WHITTLE_YIELD();
        items = longer;
    }

    std::mutex lock;
    mutable Items items;
};

auto addQueue(whittle::Suite& suite, const char* name, void (Queue::*push)(int))
{
    return suite.stateful<Items, Queue>(name)
        .model([] { return Items{}; })
        .sut([] { return Queue{}; })
        .command("push")
        .forall("value", gen::integer(0, 9))
        .exec([push](int value, Queue& queue) { (queue.*push)(value); })
        .next([](int value, Items& model) { model.push_back(value); });
}

bool drains(const Items& model, const Queue& queue)
{
    return std::exchange(queue.items, {}) == model;
}

/// Passes on a queue that it has drained before.
bool drainsLeniently(const Items& model, const Queue& queue)
{
    const Items drained = std::exchange(queue.items, {});
    return drained.empty() || drained == model;
}

/// Leaves the queue as it was only if it passes.
bool rotates(const Items& model, const Queue& queue)
{
    return std::ranges::all_of(model, [&](int expected) {
        queue.items.push_back(queue.items.front());
        queue.items.pop_front();
        return queue.items.back() == expected;
    });
}

template <class F>
auto addCounter(whittle::Suite& suite, const char* name, F increment)
{
    return suite.stateful<int, std::atomic<int>>(name)
        .model([] { return 0; })
        .sut([] { return std::atomic<int>(0); })
        .command("increment")
        .exec(increment)
        .next([](int& model) { ++model; });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addQueue(suite, "draining check", &Queue::push).postCheck(&drains);
    addQueue(suite, "rotating invariant", &Queue::push).invariant("same", &rotates);
    addQueue(suite, "lost push", &Queue::pushRacily).postCheck(&drains);
    addQueue(suite, "lost push, lenient check", &Queue::pushRacily).postCheck(&drainsLeniently);

    const auto increment = [](std::atomic<int>& counter) {
        const int result = ++counter;
        if (gettid() != getpid())
            whittle::label("in a branch");
        usleep(result % 2 == 0 ? 0 : 100);
        return result;
    };
    addCounter(suite, "post only", increment).post([](const int& model, std::atomic<int>&, int got) {
        return got == model;
    });
    addCounter(suite, "check in expect", increment).expect([](const int& model, int got) {
        WHITTLE_CHECK(got == model + 1);
    });
    addCounter(suite, "slow calls", [](std::atomic<int>&) { usleep(100'000); });
}
