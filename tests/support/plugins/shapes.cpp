// Bugs of particular shapes, for the search, the shrinker and concurrent cases.
#include <atomic>
#include <cstdlib>
#include <mutex>
#include <whittle/whittle.hpp>

namespace gen = whittle::gen;

namespace {

struct Walker {
    int place = 0;
    int marks = 0;
};

auto walker(whittle::Suite& suite, const char* name)
{
    return suite.stateful<Walker>(name).sut([] { return Walker{}; });
}

void addSequential(whittle::Suite& suite)
{
    auto count = walker(suite, "count");
    count.command("inc").run([](Walker& sut) { WHITTLE_CHECK(++sut.place < 20); });
    count.command("reset").run([](Walker& sut) { sut.place = 0; });

    auto walk = walker(suite, "walk");
    walk.command("left").run([](Walker& sut) { --sut.place; });
    walk.command("right").run([](Walker& sut) { ++sut.place; });
    walk.command("mark").run([](Walker& sut) { WHITTLE_CHECK(++sut.marks < 3 || sut.place != 0); });

    auto dial = suite.stateful<Walker>("dial").given("level", gen::integer<int>(0, 90)).sut([](int level) {
        return Walker{level};
    });
    dial.command("raise").run([](Walker& sut) { WHITTLE_CHECK(++sut.place <= 90); });
    dial.command("lower").pre([](const Walker& sut) { return sut.place > 0; }).run([](Walker& sut) { --sut.place; });

    auto two = walker(suite, "two bugs");
    two.command("add")
        .forall("amount", gen::integer<int>(1, 100))
        .forall("tag", gen::integer<int>(0, 100))
        .run([](int amount, int, Walker& sut) {
            sut.place += amount;
            WHITTLE_CHECK(sut.place < 150);
        });
    two.command("mark").run([](Walker& sut) { WHITTLE_CHECK(++sut.marks < 4); });

    using Handle = whittle::Ref<int>;
    auto third = suite.stateful<std::vector<Handle>, Walker>("third");
    third.model([] { return std::vector<Handle>{}; }).sut([] { return Walker{}; });
    third.command("make")
        .forall("weak", gen::boolean())
        .exec([](bool weak, Walker&) { return weak ? 1 : 0; })
        .next([](bool, std::vector<Handle>& made, Handle handle) { made.push_back(handle); });
    third.command("use")
        .forall("handle", [](const std::vector<Handle>& made) { return gen::elementOf(made); })
        .exec([](int weak, Walker&) { WHITTLE_CHECK(weak == 0); });
}

struct Shared {
    std::atomic<int> value = 0;
    std::atomic<int> inside = 0;
    std::mutex unmarked;
};

/// A counter whose `add` is the function given, and whose `take` needs something to take.
void addShared(whittle::Suite& suite, const char* name, int (*add)(Shared&))
{
    auto test = suite.stateful<int, Shared>(name).model([] { return 0; }).sut([] { return Shared{}; });
    test.command("add")
        .exec([add](Shared& sut) { return add(sut); })
        .expect([](const int& model) { return model; })
        .next([](int& model) { ++model; });
    test.command("take")
        .pre([](const int& model) { return model > 0; })
        .exec([](Shared& sut) { WHITTLE_CHECK(--sut.value >= 0); })
        .next([](int& model) { --model; });
}

void addConcurrent(whittle::Suite& suite)
{
    addShared(suite, "sound", [](Shared& sut) {
        WHITTLE_YIELD();
        return sut.value++;
    });
    addShared(suite, "lost update", [](Shared& sut) {
        const int before = sut.value;
        WHITTLE_YIELD();
        ++sut.value;
        return before;
    });
    addShared(suite, "no race", [](Shared& sut) { return std::min(sut.value++, 1); });
    addShared(suite, "crash together", [](Shared& sut) {
        if (++sut.inside > 1)
            std::abort();
        WHITTLE_YIELD();
        --sut.inside;
        return sut.value++;
    });
    addShared(suite, "half marked", [](Shared& sut) {
        const std::scoped_lock lock(sut.unmarked);
        WHITTLE_YIELD();
        return sut.value++;
    });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addSequential(suite);
    addConcurrent(suite);
}
