// SUTs and tests that misbehave. A file named by WHITTLE_TEST_FILE is their memory across processes.
#undef NDEBUG
#include <cassert>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sys/stat.h>
#include <unistd.h>
#include <whittle/whittle.hpp>

namespace gen = whittle::gen;

namespace {

struct Pile {
    int size = 0;
    bool armed = false;
};

/// Appends a line, and returns the size of the file before that.
long note(const std::string& line = "")
{
    std::FILE* file = std::fopen(std::getenv("WHITTLE_TEST_FILE"), "a");
    const long before = std::ftell(file);
    std::fputs((line + '\n').c_str(), file);
    std::fclose(file);
    return before;
}

[[gnu::noinline]] void writeThroughNull()
{
    int* volatile nowhere = nullptr;
    *nowhere = 1;
}

int descendForever(int depth)
{
    volatile char frame[256] = {};
    return depth < 0 ? 0 : descendForever(depth + 1) + frame[0];
}

void waitForever()
{
    for (;;)
        pause();
}

struct ThrowsWhenDestroyed {
    ~ThrowsWhenDestroyed()
    {
        [] { throw std::runtime_error("too late"); }();
    }
};

auto pile(whittle::Suite& suite, const char* name)
{
    auto test = suite.stateful<Pile>(name).sut([] { return Pile{}; });
    test.showSut([](const Pile& sut) { return sut.size; });
    test.command("pop").pre([](const Pile& sut) { return sut.size > 0; }).run([](Pile& sut) { --sut.size; });
    return test;
}

void onThirdPush(whittle::Suite& suite, const char* name, void (*misbehave)())
{
    pile(suite, name).command("push").forall("value", gen::integer<int>(0, 99)).run([=](int, Pile& sut) {
        if (++sut.size == 3)
            misbehave();
    });
}

void addSutFaults(whittle::Suite& suite)
{
    onThirdPush(suite, "segfault", writeThroughNull);
    onThirdPush(suite, "abort", [] { std::abort(); });
    onThirdPush(suite, "assert", [] { assert(getpid() == 0); });
    onThirdPush(suite, "overflow", [] { descendForever(0); });
    onThirdPush(suite, "exit", [] { std::exit(0); });
    onThirdPush(suite, "killed", [] { std::raise(SIGKILL); });
    onThirdPush(suite, "throws", [] { throw std::out_of_range("no room"); });
    onThirdPush(suite, "throws int", [] { throw 7; });
    onThirdPush(suite, "destructor", [] { const ThrowsWhenDestroyed doomed; });
    onThirdPush(suite, "blocked", waitForever);
    onThirdPush(suite, "memory", [] {
        for (std::vector<std::string> hoard;;)
            hoard.emplace_back(std::size_t{1} << 20U, 'x');
    });
    onThirdPush(suite, "noisy", [] {
        for (int i = 0; i < 100'000; ++i)
            std::printf("%d %c\xff\n", i, 0);
        std::fputs("last words", stderr);
        close(STDIN_FILENO);
        std::abort();
    });
    onThirdPush(suite, "child", [] {
        if (const pid_t child = fork(); child != 0) {
            note(std::to_string(child));
            std::abort();
        }
        setsid();
        waitForever();
    });
    onThirdPush(suite, "slow once", [] {
        static const bool first = note() == 0;
        if (static bool slept = false; first && !std::exchange(slept, true))
            sleep(5);
    });

    auto loop = pile(suite, "loop");
    loop.command("a").run([](Pile& sut) { sut.armed = true; });
    loop.command("b").run([](Pile& sut) {
        while (static_cast<volatile bool&>(sut.armed)) {
        }
    });
}

void addTestFaults(whittle::Suite& suite)
{
    const auto grow = [](Pile& sut) { ++sut.size; };
    const auto throwAtTwo = [](int size) { return size < 2 ? size : throw std::logic_error("my mistake"); };
    const auto crashAtTwo = [](const Pile& sut) { return sut.size < 2 ? sut.size : (writeThroughNull(), 0); };
    pile(suite, "precondition").command("push").pre([=](const Pile& sut) { return crashAtTwo(sut) >= 0; }).run(grow);
    pile(suite, "generator")
        .command("push")
        .forall("value", [=](const Pile& sut) { return gen::integer<int>(0, throwAtTwo(sut.size)); })
        .run([](int, Pile& sut) { ++sut.size; });
    suite.stateful<int, Pile>("model")
        .model([] { return 0; })
        .sut([] { return Pile{}; })
        .command("push")
        .exec(grow)
        .next([=](int& model) { model = throwAtTwo(model) + 1; });
    pile(suite, "post").command("push").run(grow).post([=](const Pile& sut) { return crashAtTwo(sut) >= 0; });
    pile(suite, "show")
        .showSut(crashAtTwo)
        .invariant("small", [](const Pile& sut) { return sut.size < 3; })
        .command("push")
        .run(grow);
}

void addUnsteady(whittle::Suite& suite)
{
    auto flaky = suite.stateful<Pile>("every other time").sut([] { return Pile{}; });
    flaky.command("arm").run([](Pile& sut) {
        if (sut.size++ == 0)
            sut.armed = note() % 2 == 0;
        return sut.armed;
    });
    flaky.command("fire").run([](Pile& sut) { WHITTLE_CHECK(!sut.armed); });

    static int everPushed = 0;
    pile(suite, "leak").command("push").run([](Pile&) { WHITTLE_CHECK(++everPushed < 3000); });

    pile(suite, "slow").command("push").forall("value", gen::integer<int>(0, 1'000'000)).run([](int value, Pile& sut) {
        usleep(10'000);
        sut.size += value > 1000 ? 1 : 0;
        WHITTLE_CHECK(sut.size < 10);
    });

    pile(suite, "logged").command("push").forall("value", gen::integer<int>(0, 99)).run([](int value, Pile& sut) {
        const std::string line = std::to_string(value) + " at " + std::to_string(note());
        std::fputs(line.c_str(), stdout);
        WHITTLE_CHECK(++sut.size < 3);
        return line;
    });

    pile(suite, "sooner").command("push").run([](Pile& sut) {
        static const int limit = note() == 0 ? 7 : 4;
        WHITTLE_CHECK(++sut.size < limit);
    });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    const std::string_view onLoad = std::getenv("WHITTLE_TEST_LOAD") ? std::getenv("WHITTLE_TEST_LOAD") : "";
    if (onLoad == "crash")
        std::abort();
    if (onLoad == "exit")
        std::exit(3);
    if (onLoad == "throw")
        throw std::runtime_error("no licence");
    addSutFaults(suite);
    addTestFaults(suite);
    addUnsteady(suite);
}
