// Built once with AddressSanitizer and UBSan, and once with ThreadSanitizer.
#include <climits>
#include <mutex>
#include <whittle/whittle.hpp>

namespace {

struct Cell {
    int uses = 0;
    std::mutex mutex;
};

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
    add(suite, "guarded", [](Cell& cell) {
        const std::scoped_lock lock(cell.mutex);
        ++cell.uses;
    });
}
