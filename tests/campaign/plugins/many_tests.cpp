// A plugin with 120 tests, each of which spoils its process and fails in a spoiled one.
// Each load adds a byte to the file that LOAD_LOG names. LEFT_BY_LOADING names something that loading leaves behind.
#include <whittle/whittle.hpp>

#include <csignal>
#include <fcntl.h>
#include <fstream>
#include <sys/mman.h>
#include <thread>
#include <unistd.h>

namespace {

std::string_view leftByLoading()
{
    const char* value = std::getenv("LEFT_BY_LOADING");
    return value ? value : "";
}

int* makeUseCount()
{
    const int sharing = leftByLoading() == "mapping" ? MAP_SHARED : MAP_PRIVATE;
    return static_cast<int*>(mmap(nullptr, sizeof(int), PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0));
}

void misbehave(int test)
{
    if (test == 10)
        std::raise(SIGSEGV);
    if (test == 20)
        std::exit(3);
    if (test == 30)
        pause();
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    std::ofstream(std::getenv("LOAD_LOG"), std::ios::app) << '.';
    if (leftByLoading() == "thread")
        std::thread(&pause).detach();
    if (leftByLoading() == "file")
        open("/dev/null", O_RDONLY);
    int* const uses = makeUseCount();
    const bool misbehaves = leftByLoading().empty();
    for (int test = 0; test < 120; ++test) {
        suite.property("test " + std::to_string(test)).holds([=] {
            if (misbehaves)
                misbehave(test);
            const bool spoiledByAnother = *uses != 0 && *uses != test + 1;
            *uses = test + 1;
            return !spoiledByAnother;
        });
    }
}
