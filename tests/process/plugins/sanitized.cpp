// Built once with AddressSanitizer and UBSan, and once with ThreadSanitizer.
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <unistd.h>
#include <whittle/whittle.hpp>

namespace {

struct Cell {
    int uses = 0;
    std::mutex mutex;
};

struct Bag {
    std::vector<int> items;
    const int* first = nullptr;

    void add()
    {
        items.push_back(0);
        first = first ? first : items.data();
    }
    int peek() const { return first ? *first : 0; }
};

/// Makes a long report, by failing at the bottom of a deep stack.
// NOLINTNEXTLINE(misc-no-recursion)
void overrunAtDepth(int depth)
{
    if (depth > 0) {
        overrunAtDepth(depth - 1);
        return;
    }
    std::vector<char> bytes(2);
    std::memset(bytes.data(), 1, bytes.size() + 1);
}

void add(whittle::Suite& suite, const char* name, void (*use)(Cell&))
{
    auto test = suite.stateful<int, Cell>(name).model([] { return 0; }).sut([] { return Cell{}; });
    test.command("use").exec([use](Cell& cell) { use(cell); });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    add(suite, "overrun", [](Cell& cell) { std::vector<int>(2)[static_cast<std::size_t>(cell.uses++)] = 1; });
    add(suite, "overflow", [](Cell& cell) { cell.uses += INT_MAX / 2; });
    add(suite, "check", [](Cell& cell) { WHITTLE_CHECK(++cell.uses < 2); });
    add(suite, "unguarded", [](Cell& cell) { ++cell.uses; });
    add(suite, "long report", [](Cell&) {
        for (int line = 0; line < 5000; ++line)
            std::puts("chatter");
        overrunAtDepth(240);
    });
    add(suite, "unheard", [](Cell&) {
        close(STDERR_FILENO);
        overrunAtDepth(0);
    });
    add(suite, "overflow, then abort", [](Cell& cell) {
        if (cell.uses < 0)
            std::abort();
        cell.uses += INT_MAX;
    });
    auto bag = suite.stateful<int, Bag>("dangling").model([] { return 0; }).sut([] { return Bag{}; });
    bag.command("add").exec([](Bag& sut) { sut.add(); });
    bag.command("peek").exec([](Bag& sut) { return sut.peek(); });
    add(suite, "guarded", [](Cell& cell) {
        const std::scoped_lock lock(cell.mutex);
        ++cell.uses;
    });
}
