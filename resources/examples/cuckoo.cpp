// A real library: libcuckoo's concurrent hash map against std::map. It passes on one thread.
// In version 0.3.1 it has two bugs, and the test needs no code for either:
// - Built with `whittle flags threads` and run with `--threads 2`, a call that races with the growth of the table
// crashes.
// - With `--faults allocation`, an insert that runs out of memory while the table grows crashes.
#include <whittle/whittle.hpp>

#include <libcuckoo/cuckoohash_map.hh>
#include <map>
#include <optional>

namespace gen = whittle::gen;

using Model = std::map<int, int>;
using Map = libcuckoo::cuckoohash_map<int, int>;

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Map>("cuckoo");
    // The default capacity is far more than a case fills.
    test.model([] { return Model{}; }).sut([] { return Map(1); });

    const auto anyKey = gen::integer(0, 15);

    test.command("insert")
        .forall("key", anyKey)
        .forall("value", gen::integer(0, 99))
        .exec([](int key, int value, Map& map) { return map.insert(key, value); })
        .expect([](int key, int, const Model& model) { return !model.contains(key); })
        .next([](int key, int value, Model& model) { model.emplace(key, value); });

    test.command("erase")
        .forall("key", anyKey)
        .exec([](int key, Map& map) { return map.erase(key); })
        .expect([](int key, const Model& model) { return model.contains(key); })
        .next([](int key, Model& model) { model.erase(key); });

    test.command("find")
        .forall("key", anyKey)
        .exec([](int key, const Map& map) {
            int value = 0;
            return map.find(key, value) ? std::optional(value) : std::nullopt;
        })
        .expect([](int key, const Model& model) {
            return model.contains(key) ? std::optional(model.at(key)) : std::nullopt;
        });
}
