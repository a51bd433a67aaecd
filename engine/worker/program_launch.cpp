#include "worker/program_launch.hpp"

#include "core/error.hpp"
#include "execute/plugin.hpp"
#include "process/crash_handler.hpp"
#include "process/helper_files.hpp"
#include "worker/worker_main.hpp"

#include <algorithm>
#include <dlfcn.h>
#include <fcntl.h>
#include <sstream>
#include <sys/auxv.h>

// The linker marks the two ends of a program's static constructors with these names.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming,modernize-avoid-c-arrays)
using WhittleConstructor = void (*)(int, char**, char**);
extern "C" [[gnu::weak, gnu::visibility("hidden")]] const WhittleConstructor __init_array_start[];
extern "C" [[gnu::weak, gnu::visibility("hidden")]] const WhittleConstructor __init_array_end[];
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming,modernize-avoid-c-arrays)

namespace whittle::engine {
namespace {

/// Tells a program that links the engine to be a worker, and gives its memory limit.
constexpr const char* selfWorkerVariable = "WHITTLE_SELF_WORKER";

/// Returns true if this copy of the engine is part of the program, and not of a shared library.
bool isLinkedIntoProgram()
{
    Dl_info own{};
    Dl_info program{};
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives the address as an integer
    return dladdr(reinterpret_cast<void*>(getauxval(AT_PHDR)), &program) != 0 &&
           dladdr(reinterpret_cast<void*>(&isLinkedIntoProgram), &own) != 0 && own.dli_fbase == program.dli_fbase;
}

/// It comes before the user's constructors, so that the guard is forked before any of them can start a thread.
[[gnu::constructor(101)]] void becomeWorkerIfAsked(int argc, char** argv, char** environment)
{
    const char* memoryLimit = std::getenv(selfWorkerVariable);
    if (!memoryLimit || !isLinkedIntoProgram())
        return;
    Worker worker(std::strtoull(memoryLimit, nullptr, 10));
    unsetenv(selfWorkerVariable);
    recordOwnFramesToo();
    const WhittleConstructor* next = std::find(__init_array_start, __init_array_end, &becomeWorkerIfAsked) + 1;
    for (; next < __init_array_end; ++next)
        (*next)(argc, argv, environment);
    std::exit(worker.serve({.plugin = argv[0], .spec = {}}, {}));
}

/// The loader splits LD_PRELOAD at spaces and colons, so such a path is given by a descriptor that children inherit.
std::string preloadableName(const std::filesystem::path& library)
{
    if (library.native().find_first_of(" :") == std::string::npos)
        return library;
    constexpr int highDescriptor = 100;
    static const int descriptor = fcntl(Descriptor(open(library.c_str(), O_RDONLY)).get(), F_DUPFD, highDescriptor);
    if (descriptor < 0)
        throw Error(library.string() + ": cannot be opened");
    return "/proc/self/fd/" + std::to_string(descriptor);
}

} // namespace

std::vector<std::string> preloadEnvironment(const std::filesystem::path& program, std::string_view role,
                                            Symbols symbols)
{
    const std::filesystem::path library = findInstalledFile("whittle-preload.so");
    if (library.empty())
        throw Error(program.string() +
                    ": running the tests of a program needs whittle-preload.so, which was not found. "
                    "Put whittle on the PATH, or set WHITTLE_WORKER to the path of whittle-worker");
    std::vector<std::string> environment = sanitizerEnvironment(preloadableName(library), symbols);
    environment.push_back(std::string(preloadVariable) + '=' + std::string(role));
    return environment;
}

std::vector<std::string> programWorkerEnvironment(const std::filesystem::path& program, std::uint64_t memoryLimitMiB,
                                                  Symbols symbols)
{
    if (!isThisProgram(program) || !isLinkedIntoProgram())
        return preloadEnvironment(program, std::to_string(memoryLimitMiB), symbols);
    std::vector<std::string> environment = sanitizerEnvironment({}, symbols);
    environment.push_back(std::string(selfWorkerVariable) + '=' + std::to_string(memoryLimitMiB));
    return environment;
}

} // namespace whittle::engine
