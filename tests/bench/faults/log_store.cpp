#include "log_store.hpp"

#include <whittle/whittle.hpp>

#include <map>

namespace gen = whittle::gen;
using namespace logstore;

namespace {

void addStore(whittle::Suite& suite, const char* name, Bug bug)
{
    using Model = std::map<int, int>;
    auto test = suite.stateful<Model, Store>(name).maxCommands(20);
    test.model([] { return Model(); }).sut([bug] { return Store(whittle::scratch() / "log", bug); });
    test.command("put")
        .forall("key", gen::integer(0, 7))
        .forall("value", gen::integer(0, 99))
        .exec([](int key, int value, Store& store) { store.put(key, value); })
        .next([](int key, int value, Model& model) { model[key] = value; });
    test.command("get")
        .forall("key", gen::integer(0, 7))
        .exec([](int key, Store& store) { return store.get(key); })
        .expect([](int key, const Model& model) {
            return model.contains(key) ? std::optional(model.at(key)) : std::nullopt;
        });
    test.command("sync").weight(0.2).exec([](Store& store) { return store.sync(); }).expect([](const Model&) {
        return !whittle::faulted();
    });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addStore(suite, "short write", Bug::IgnoresShortWrite);
    addStore(suite, "failed sync", Bug::IgnoresFailedSync);
    addStore(suite, "fixed", Bug::None);
}
