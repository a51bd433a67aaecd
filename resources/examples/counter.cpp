// A race in code that knows nothing of Whittle. It passes on one thread; with `--threads 2`, two increments
// return the same number.
#include <whittle/whittle.hpp>

#include <mutex>

namespace {

class Counter {
public:
    int increment()
    {
#ifdef FIXED
        const std::lock_guard lock(mutex_);
#endif
        return ++value_;
    }

    int get() const
    {
        const std::lock_guard lock(mutex_);
        return value_;
    }

private:
    mutable std::mutex mutex_;
    int value_ = 0;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    suite.stateful<int, Counter>("counter")
        .model([] { return 0; })
        .sut([] { return Counter{}; })

        .command("increment")
        .exec([](Counter& counter) { return counter.increment(); })
        .expect([](int model) { return model + 1; })
        .next([](int& model) { ++model; })

        .command("get")
        .exec([](Counter& counter) { return counter.get(); })
        .expect([](int model) { return model; });
}
