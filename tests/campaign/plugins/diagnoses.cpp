// Bugs whose failures are easy to lose, to split, to merge, or to put down to the wrong cause.
#define _GLIBCXX_ASSERTIONS
#include <whittle/whittle.hpp>

#include <cstdlib>
#include <filesystem>
#include <random>
#include <thread>
#include <unistd.h>

namespace gen = whittle::gen;

namespace {

auto counter(whittle::Suite& suite, const char* name)
{
    return suite.stateful<int>(name).sut([] { return 0; });
}

[[gnu::noinline]] void writeThroughNull()
{
    volatile int* volatile nowhere = nullptr;
    *nowhere = 1;
}

[[gnu::noinline]] void readThroughNull(int index)
{
    volatile int* volatile nowhere = nullptr;
    static_cast<void>(nowhere[index % 2] + 1);
}

[[noreturn, gnu::noinline]] void fail(const std::string& message)
{
    throw std::runtime_error(message);
}

using Table = std::set<int>;

void addTable(whittle::Suite& suite, const char* name, void (*onZero)(), void (*onFourth)(int))
{
    suite.stateful<Table>(name)
        .sut([] { return Table{}; })
        .command("put")
        .forall("key", gen::integer(0, 1'000'000))
        .exec([=](int key, Table& table) {
            if (key == 0)
                onZero();
            table.insert(key);
            if (table.size() == 4)
                onFourth(key);
        });
}

void addIdentities(whittle::Suite& suite)
{
    suite.stateful<Table>("two throws")
        .sut([] { return Table{}; })
        .command("put")
        .forall("key", gen::integer(0, 1'000'000))
        .exec([](int key, Table& table) {
            if (key == 0)
                throw std::runtime_error("empty key");
            table.insert(key);
            if (table.size() == 4)
                throw std::runtime_error("table corrupt");
        });
    addTable(
        suite, "one thrower", [] { fail("empty key"); },
        [](int key) { fail("table corrupt near " + std::to_string(key)); });
    addTable(suite, "two crashes", writeThroughNull, readThroughNull);

    counter(suite, "data in the message")
        .command("put")
        .forall("text", gen::string().lower().length(5, 12))
        .forall("size", gen::integer(0, 9999))
        .exec([](const std::string& text, int size, int& count) {
            if (++count == 2)
                fail(text + ' ' + std::to_string(size));
        });

    auto shared = counter(suite, "one throw, two commands");
    for (const char* name : {"add", "move"})
        shared.command(name).exec([](int& count) { ++count == 3 ? fail("overflow") : void(); });

    using Jobs = std::vector<std::jthread>;
    auto late = suite.stateful<Jobs>("late crash").sut([] { return Jobs{}; });
    late.command("work").exec([](Jobs&) { usleep(300); });
    late.command("poll").exec([](Jobs&) { usleep(300); });
    late.command("arm").weight(0.1).exec([](Jobs& jobs) {
        jobs.emplace_back([] {
            usleep(2000);
            volatile int* volatile nowhere = nullptr;
            *nowhere = 1;
        });
    });

    counter(suite, "varying").command("push").forall("value", gen::integer(0, 99)).exec([](int, int& size) {
        if (++size < 3)
            return;
        const unsigned way = std::random_device()() % 4;
        WHITTLE_CHECK(way != 0);
        if (way == 1)
            throw std::logic_error("tangled");
        if (way == 2)
            throw std::bad_cast();
        fail("worn out");
    });

    // Clearing forgets nothing, which both `size` and `empty` then show.
    struct Opaque {
        int size = 0;
    };
    auto twoChecks = suite.stateful<int, Opaque>("two checks").model([] { return 0; }).sut([] { return Opaque{}; });
    twoChecks.command("push").exec([](Opaque& sut) { ++sut.size; }).next([](int& size) { ++size; });
    twoChecks.command("clear").exec([](Opaque&) {}).next([](int& size) { size = 0; });
    twoChecks.command("size").exec([](Opaque& sut) { return sut.size; }).expect([](const int& size) { return size; });
    twoChecks.command("empty").exec([](Opaque& sut) { return sut.size == 0; }).expect([](const int& size) {
        return size == 0;
    });

    // These two are wrong for reasons of their own.
    auto twoBugs = suite.stateful<int, Opaque>("two observers").model([] { return 0; }).sut([] { return Opaque{}; });
    twoBugs.command("push").exec([](Opaque& sut) { ++sut.size; }).next([](int& size) { ++size; });
    twoBugs.command("size").exec([](Opaque& sut) { return 2 * sut.size; }).expect([](const int& size) { return size; });
    twoBugs.command("empty").exec([](Opaque&) { return true; }).expect([](const int& size) { return size == 0; });

    auto race = suite.stateful<int, int>("race and echo").model([] { return 0; }).sut([] { return 0; });
    race.command("echo")
        .forall("x", gen::integer(0, 3))
        .exec([](int x, int&) { return x == 3 ? 0 : x; })
        .expect([](int x, const int&) { return x; });
    race.command("increment")
        .exec([](int& value) {
            const int next = value + 1;
            WHITTLE_YIELD();
            return value = next;
        })
        .expect([](const int& model) { return model + 1; })
        .next([](int& model) { ++model; });
}

void addProcessState(whittle::Suite& suite)
{
    static int slotsTaken = 0;
    counter(suite, "leaked slot").command("acquire").run([](int&) {
        while (++slotsTaken >= 2000)
            pause();
    });

    static bool ready = false;
    auto firstUse = counter(suite, "first use");
    firstUse.command("put").forall("x", gen::integer(0, 99)).exec([](int, int&) { ready = true; });
    firstUse.command("get").exec([](int&) { WHITTLE_CHECK(std::exchange(ready, true)); });
    auto firstCrash = counter(suite, "first use crashes");
    firstCrash.command("put").forall("x", gen::integer(0, 99)).exec([](int, int&) { ready = true; });
    firstCrash.command("get").exec([](int&) { ready ? void() : std::abort(); });

    static bool serverUp = true;
    auto server = suite.stateful<int>("dead server").sut([] {
        return serverUp ? 0 : throw std::runtime_error("connection refused");
    });
    server.command("push").forall("x", gen::integer(0, 99)).run([](int, int& size) { ++size; });
    server.command("pop").run([](int& size) {
        serverUp = size != 3;
        if (!serverUp)
            throw std::runtime_error("connection lost");
        size = std::max(0, size - 1);
    });

    // The count leaks from run to run, but a long run reaches the limit by itself.
    static int pushes = 0;
    counter(suite, "stands alone later").command("push").run([](int&) { WHITTLE_CHECK(++pushes < 95); });

    counter(suite, "chance").command("toss").run([](int&) { WHITTLE_CHECK(std::random_device()() % 3 != 0); });

    auto guarded = counter(suite, "needs a precondition");
    guarded.command("push").weight(20).run([](int& size) { ++size; });
    guarded.command("pop").run([](int& size) { size-- == 0 ? fail("empty") : void(); });

    suite.stateful<int>("chdir")
        .sut([] {
            std::filesystem::current_path("/");
            return 0;
        })
        .command("add")
        .run([](int& count) { WHITTLE_CHECK(++count < 3); });
}

struct Slots {
    std::unique_ptr<int, void (*)(void*)> at{static_cast<int*>(std::malloc(1000)), std::free};
};

void addMemoryBugs(whittle::Suite& suite)
{
    auto slots =
        suite.stateful<Table, Slots>("uninitialised").model([] { return Table{}; }).sut([] { return Slots{}; });
    slots.command("write").forall("slot", gen::integer(0, 9)).run([](int slot, Table& written, Slots& sut) {
        written.insert(slot);
        sut.at.get()[200 + slot] = 1;
    });
    slots.command("read").forall("slot", gen::integer(0, 9)).run([](int slot, Table& written, Slots& sut) {
        WHITTLE_CHECK(sut.at.get()[200 + slot] == static_cast<int>(written.count(slot)));
    });

    using Nodes = std::vector<std::unique_ptr<int>>;
    auto order = suite.stateful<Nodes>("address order").sut([] { return Nodes{}; });
    order.command("add").run([](Nodes& nodes) { nodes.push_back(std::make_unique<int>()); });
    order.command("compare").pre([](const Nodes& nodes) { return nodes.size() > 1; }).run([](Nodes& nodes) {
        WHITTLE_CHECK(std::less<>()(nodes[0].get(), nodes[1].get()));
    });

    counter(suite, "overrun").command("copy").forall("size", gen::integer(1, 20)).run([](int size, int&) {
        const auto text = std::make_unique<volatile char[]>(static_cast<std::size_t>(size));
        static_cast<volatile char*>(text.get())[size > 7 ? size : 0] = 1;
        WHITTLE_CHECK(size < 15);
    });
    counter(suite, "checked index").command("read").forall("index", gen::integer(0U, 9U)).run([](unsigned index, int&) {
        return std::vector<int>(5)[index];
    });

    struct Bag {
        std::vector<long> items;
        const volatile long* first = nullptr;
    };
    auto stale = suite.stateful<Bag>("stale pointer").sut([] { return Bag{}; });
    stale.command("add").run([](Bag& bag) {
        bag.items.push_back(7);
        bag.first = bag.first ? bag.first : bag.items.data();
    });
    stale.command("peek").run([](Bag& bag) { WHITTLE_CHECK((bag.first ? *bag.first : 7) == 7); });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addIdentities(suite);
    addProcessState(suite);
    addMemoryBugs(suite);
}
