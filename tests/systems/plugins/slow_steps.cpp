// A store whose steps wait for STEP_MILLISECONDS, as those of a remote system would.
#include <map>
#include <thread>
#include <whittle/whittle.hpp>

namespace gen = whittle::gen;

namespace {

void waitForReply()
{
    static const char* const milliseconds = std::getenv("STEP_MILLISECONDS");
    std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds ? std::strtol(milliseconds, nullptr, 10) : 0));
}

using Entries = std::map<int, int>;

} // namespace

WHITTLE_PLUGIN(suite)
{
    // With three entries or more, it loses a large value that overwrites another.
    auto test = suite.stateful<Entries, Entries>("store");
    test.model([] { return Entries{}; }).sut([] { return Entries{}; }).afterEachStep(waitForReply);
    const auto anyKey = gen::integer(0, 9);

    test.command("put")
        .forall("key", anyKey)
        .forall("value", gen::integer(0, 999))
        .exec([](int key, int value, Entries& store) {
            if (store.size() < 3 || !store.contains(key) || value < 100)
                store[key] = value;
        })
        .next([](int key, int value, Entries& model) { model[key] = value; });
    test.command("erase")
        .forall("key", anyKey)
        .exec([](int key, Entries& store) { store.erase(key); })
        .next([](int key, Entries& model) { model.erase(key); });
    test.command("get")
        .forall("key", anyKey)
        .exec([](int key, Entries& store) { return store.contains(key) ? store.at(key) : -1; })
        .expect([](int key, const Entries& model) { return model.contains(key) ? model.at(key) : -1; });
}
