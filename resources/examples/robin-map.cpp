// A real library: tsl::robin_map against std::map. In version 1.2.1, erasing a range can leave a key that is listed
// but cannot be found. The test declares its code, so `whittle export --as cpp` gives a program with no Whittle in it.
#include <whittle/whittle.hpp>

#include <map>
#include <tsl/robin_map.h>

namespace gen = whittle::gen;

using Model = std::map<int, int>;
using Map = tsl::robin_map<int, int>;

WHITTLE_PLUGIN(suite)
{
    auto test = suite.stateful<Model, Map>("robin-map");
    test.model([] { return Model{}; }).sut([] { return Map{}; });
    test.standalone("#include <map>\n#include <tsl/robin_map.h>",
                    "tsl::robin_map<int, int> map;\nstd::map<int, int> model;");

    const auto anyKey = gen::integer(0, 99);
    const auto position = [](const Model& model) { return gen::integer(0, static_cast<int>(model.size())); };

    test.command("insert")
        .forall("key", anyKey)
        .forall("value", gen::integer<int>())
        .exec([](int key, int value, Map& map) { return map.emplace(key, value).second; })
        .expect([](int key, int, const Model& model) { return !model.contains(key); })
        .next([](int key, int value, Model& model) { model.emplace(key, value); })
        .code("assert(map.emplace({key}, {value}).second == model.emplace({key}, {value}).second);");

    test.command("erase")
        .forall("key", anyKey)
        .exec([](int key, Map& map) { return map.erase(key); })
        .expect([](int key, const Model& model) { return model.count(key); })
        .next([](int key, Model& model) { model.erase(key); })
        .code("assert(map.erase({key}) == model.erase({key}));");

    // Only the map knows its order, so this command changes the model and the map together.
    test.command("eraseRange")
        .forall("from", position)
        .forall("to", position)
        .pre([](int from, int to) { return from <= to; })
        .run([](int from, int to, Model& model, Map& map) {
            const auto first = std::next(map.begin(), from);
            const auto last = std::next(map.begin(), to);
            for (auto entry = first; entry != last; ++entry)
                model.erase(entry->first);
            map.erase(first, last);
        })
        .code("const auto first = std::next(map.begin(), {from});\n"
              "const auto last = std::next(map.begin(), {to});\n"
              "for (auto entry = first; entry != last; ++entry)\n"
              "    model.erase(entry->first);\n"
              "map.erase(first, last);");

    test.command("find")
        .forall("key", anyKey)
        .exec([](int key, Map& map) { return map.find(key) != map.end(); })
        .expect([](int key, const Model& model) { return model.contains(key); })
        .code("assert((map.find({key}) != map.end()) == (model.count({key}) == 1));");

    test.invariant("same entries",
                   [](const Model& model, const Map& map) { return Model(map.begin(), map.end()) == model; })
        .code("(std::map<int, int>(map.begin(), map.end()) == model)");
}
