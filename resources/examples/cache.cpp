// Check, then act: each half of `add` holds the lock, but the whole does not. It passes on one thread; with
// `--threads 2`, two adds of one key both succeed. The marks let Whittle choose the schedule, and so replay it.
#include <whittle/whittle.hpp>

#include <map>
#include <optional>

namespace gen = whittle::gen;

namespace {

using Entries = std::map<int, int>;

class Cache {
public:
    /// False when the key is taken.
    bool add(int key, int value)
    {
#ifdef FIXED
        const std::lock_guard lock(mutex_);
        return entries_.emplace(key, value).second;
#else
        if (get(key))
            return false;
        WHITTLE_YIELD();
        const std::lock_guard lock(mutex_);
        entries_[key] = value;
        return true;
#endif
    }

    std::optional<int> get(int key) const
    {
        const std::lock_guard lock(mutex_);
        return entries_.contains(key) ? std::optional(entries_.at(key)) : std::nullopt;
    }

    void evict(int key)
    {
        const std::lock_guard lock(mutex_);
        entries_.erase(key);
    }

private:
    mutable whittle::Mutex mutex_;
    Entries entries_;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Entries, Cache>("cache");
    test.model([] { return Entries{}; }).sut([] { return Cache{}; });

    const auto anyKey = gen::integer(0, 9);

    test.command("add")
        .forall("key", anyKey)
        .forall("value", gen::integer(0, 99))
        .exec([](int key, int value, Cache& cache) { return cache.add(key, value); })
        .expect([](int key, int, const Entries& model) { return !model.contains(key); })
        .next([](int key, int value, Entries& model) { model.emplace(key, value); });

    test.command("get")
        .forall("key", anyKey)
        .exec([](int key, Cache& cache) { return cache.get(key); })
        .expect([](int key, const Entries& model) {
            return model.contains(key) ? std::optional(model.at(key)) : std::nullopt;
        });

    test.command("evict")
        .forall("key", anyKey)
        .exec([](int key, Cache& cache) { cache.evict(key); })
        .next([](int key, Entries& model) { model.erase(key); });
}
