// SUTs that print what looks like the report of a sanitizer or of assert.
#undef NDEBUG
#include <cassert>
#include <cstdio>
#include <cstdlib>
#include <unistd.h>
#include <whittle/whittle.hpp>

namespace {

void addImpostor(whittle::Suite& suite, const char* name, void (*end)())
{
    suite.stateful<int>(name).sut([] { return 0; }).command("go").run([end](int&) {
        std::fputs("calc.cpp:3:1: runtime error: division by zero\n"
                   "SUMMARY: AddressSanitizer: heap-use-after-free calc.cpp:3\n"
                   "calc: calc.cpp:3: void f(): Assertion `false' failed.\n",
                   stderr);
        end();
    });
}

int makeLoudly()
{
    std::puts("no application object");
    std::abort();
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto chatty = suite.stateful<int>("chatty").sut([] { return 0; });
    chatty.command("eval").run([](int&) { std::puts("calc: runtime error: division by zero (handled)"); });
    chatty.command("grow").run([](int& size) {
        ++size;
        assert(size < 3);
    });
    addImpostor(suite, "aborts", [] { std::abort(); });
    addImpostor(suite, "exits", [] { std::exit(3); });
    addImpostor(suite, "asserts unheard", [] {
        close(STDERR_FILENO);
        assert(getpid() == 0);
    });
    addImpostor(suite, "hangs", [] { pause(); });
    suite.stateful<int>("loud start").sut([] { return makeLoudly(); }).command("go").run([](int&) {});
}
