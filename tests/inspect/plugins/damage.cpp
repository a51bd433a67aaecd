// Classes that damage their own members, and tests that end in each way.
#include <cstring>
#include <fstream>
#include <list>
#include <map>
#include <thread>
#include <whittle/whittle.hpp>

namespace {

/// Overwrites a word of an object, as a stray write would.
template <class T>
void overwrite(T& object, std::size_t word, std::uintptr_t value)
{
    std::memcpy(reinterpret_cast<char*>(&object) + word * sizeof value, &value, sizeof value);
}

// NOLINTBEGIN(clang-diagnostic-unused-private-field): only a debugger reads them
class Damaged {
public:
    void damage()
    {
        overwrite(wild_, 0, 0x10);
        auto owner = std::make_unique<std::array<long, 20>>();
        dangling_ = owner->data();
        overwrite(vector_, 1, 8);
        overwrite(text_, 1, 1'000'000);
        overwrite(wildList_, 0, 0x20);
        overwrite(miscounted_, 2, 5);
        // A node starts two words before its element, with the pointer to the next.
        long* const lastNode = &circular_.back() - 2;
        overwrite(*lastNode, 0, reinterpret_cast<std::uintptr_t>(lastNode));
        overwrite(map_, 2, 0x30);
        erased_.clear();
    }

private:
    int* wild_ = nullptr;
    long* dangling_ = nullptr;
    std::vector<int> vector_{1};
    std::string text_ = "abc";
    std::list<int> wildList_{1};
    std::list<int> miscounted_{1, 2};
    std::list<long> circular_{1, 2};
    std::map<int, int> map_{{1, 2}};
    std::list<int> erased_{1};
    std::list<int>::iterator stale_ = erased_.begin();
    int sound_ = 42;
};
// NOLINTEND(clang-diagnostic-unused-private-field)

/// The plugin itself shows a plain struct, and crashes on this one.
struct Plain {
    std::list<int> items{1};
    int sound = 42;
};

class Counter {
public:
    int add() { return ++count_; }
    void fill(int count) { items_.assign(static_cast<std::size_t>(count), 7); }
    int count() const { return count_; }

private:
    int count_ = 0;
    std::vector<int> items_;
};

class Racy {
public:
    int add()
    {
        const int before = count_.load();
        WHITTLE_YIELD();
        count_.store(before + 1);
        return before + 1;
    }

private:
    std::atomic<int> count_ = 0;
};

auto counterTest(whittle::Suite& suite, const char* name)
{
    return suite.stateful<int, Counter>(name).model([] { return 0; }).sut([] { return Counter(); });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    // The object is never destroyed, because that would crash.
    suite.stateful<int, Damaged*>("damaged")
        .model([] { return 0; })
        .sut([] { return std::make_unique<Damaged>().release(); })
        .command("damage")
        .run([](int&, Damaged*& sut) {
            sut->damage();
            WHITTLE_CHECK(false);
        });
    suite.stateful<int, Plain>("plain")
        .model([] { return 0; })
        .sut([] { return Plain(); })
        .command("damage")
        .run([](int&, Plain& sut) {
            overwrite(sut.items, 0, 0x20);
            WHITTLE_CHECK(false);
        });
    counterTest(suite, "crash").command("add").run([](int&, Counter& sut) {
        if (sut.add() == 3)
            std::abort();
    });
    counterTest(suite, "hang").command("add").run([](int&, Counter& sut) {
        if (sut.add() == 3)
            std::this_thread::sleep_for(std::chrono::hours(1));
    });
    counterTest(suite, "shown")
        .showSut([](const Counter& sut) { return sut.count(); })
        .command("add")
        .run([](int&, Counter& sut) { WHITTLE_CHECK(sut.add() < 2); });
    counterTest(suite, "large")
        .command("fill")
        .forall("count", whittle::gen::integer<int>(0, 1'000'000))
        .run([](int count, int&, Counter& sut) { sut.fill(count); });
    // It fails until the file exists.
    counterTest(suite, "outside").command("add").run([](int&, Counter& sut) {
        WHITTLE_CHECK(sut.add() < 2 || std::ifstream("mended").good());
    });
    suite.stateful<int, std::unique_ptr<Racy>>("race")
        .model([] { return 0; })
        .sut([] { return std::make_unique<Racy>(); })
        .command("add")
        .exec([](std::unique_ptr<Racy>& sut) { return sut->add(); })
        .expect([](const int& model) { return model + 1; })
        .next([](int& model) { ++model; });
}
