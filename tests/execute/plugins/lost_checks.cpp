// In each test, the exception of a failed check never reaches Whittle.
#include "checking_library.hpp"

#include <whittle/whittle.hpp>

#include <functional>
#include <future>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

namespace {

namespace gen = whittle::gen;
using Action = std::function<void()>;

struct Bus {
    std::vector<std::jthread> threads;
    int last = 0;
};

int mangled(int value)
{
    return value < 10 ? value : value + 1;
}

Action checkOf(int value)
{
    return [value, got = mangled(value)] { WHITTLE_CHECK(got == value); };
}

void swallow(const Action& action)
{
    try {
        action();
    } catch (...) { // NOLINT(bugprone-empty-catch): this is what is being tested
    }
}

void withoutThrowing(const Action& action) noexcept
{
    action();
}

Action delayed(const Action& action)
{
    return [action] {
        usleep(500);
        action();
    };
}

/// Returns true in the child. The parent waits for it.
bool becomeChild()
{
    const pid_t child = fork();
    if (child != 0)
        waitpid(child, nullptr, 0);
    return child == 0;
}

auto addBus(whittle::Suite& suite, const char* name, const std::function<void(int, Bus&)>& publish)
{
    return suite.stateful<int, Bus>(name)
        .model([] { return 0; })
        .sut([] { return Bus{}; })
        .maxCommands(4)
        .command("publish")
        .forall("value", gen::integer(0, 100))
        .exec(publish);
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addBus(suite, "catch-all", [](int value, Bus&) { swallow(checkOf(value)); });
    addBus(suite, "async", [](int value, Bus&) { std::async(std::launch::async, checkOf(value)).wait(); });
    addBus(suite, "thread", [](int value, Bus&) { std::thread(checkOf(value)).join(); });
    addBus(suite, "joined later", [](int value, Bus& bus) { bus.threads.emplace_back(delayed(checkOf(value))); });
    addBus(suite, "detached", [](int value, Bus&) { std::thread(delayed(checkOf(value))).detach(); });
    addBus(suite, "noexcept", [](int value, Bus&) { withoutThrowing(checkOf(value)); });
    addBus(suite, "library", [](int value, Bus&) { checkInLibrary(mangled(value), value); });
    addBus(suite, "child", [](int value, Bus&) {
        if (becomeChild()) {
            checkOf(value)();
            _exit(0);
        }
    });
    addBus(suite, "translated", [](int value, Bus&) {
        try {
            checkOf(value)();
        } catch (...) {
            throw std::runtime_error("a listener failed");
        }
    });
    addBus(suite, "then hangs", [](int value, Bus&) {
        swallow(checkOf(value));
        if (value < 10)
            return;
        for (;;)
            pause();
    });

    const auto remember = [](int value, Bus& bus) { bus.last = value; };
    addBus(suite, "invariant", remember).invariant("intact", [](const Bus& bus) { swallow(checkOf(bus.last)); });
    addBus(suite, "final check", remember).postCheck([](const Bus& bus) { withoutThrowing(checkOf(bus.last)); });

    addBus(suite, "only in a branch", [](int value, Bus&) {
        if (gettid() != getpid())
            swallow(checkOf(value));
    });
    addBus(suite, "child returns", [](int value, Bus& bus) {
        bus.last = becomeChild() ? 1 : 0;
        if (bus.last == 1 && value % 2 == 0)
            throw std::runtime_error("only in the child");
    }).post([](const int&, Bus& bus) { WHITTLE_CHECK(bus.last == 0); });
}
