// whittle-preload.so runs a worker or the command line inside a user's test program, in place of its main().
// See worker/program_launch.hpp.
#include "cli/subcommand.hpp"
#include "probe/interposition.hpp"
#include "spec/run/suite.hpp"
#include "worker/program_launch.hpp"
#include "worker/worker_main.hpp"

#include <cstdlib>

namespace {

using namespace whittle::engine;
using Main = int(int, char**, char**);

/// It is never destroyed, since that would close the worker's socket before the program's statics have ended.
Worker* worker = nullptr;

int runAsWorker(int argc, char** argv, char**)
{
    return worker->serve({.plugin = argv[0], .spec = argc > 1 ? argv[1] : ""}, spec::support());
}

int runAsCommandLine(int argc, char** argv, char**)
{
    return whittle::cli::runCommandLine(argc, argv);
}

/// The programs that a test starts must not get this library, which is the first in the list.
void stopPreloading()
{
    const char* variable = std::getenv("LD_PRELOAD");
    const std::string libraries = variable ? variable : "";
    if (const std::size_t colon = libraries.find(':'); colon != std::string::npos)
        setenv("LD_PRELOAD", libraries.substr(colon + 1).c_str(), 1);
    else
        unsetenv("LD_PRELOAD");
    unsetenv(preloadVariable);
}

} // namespace

/// The C library runs the program's static constructors in this function, and then calls `main`.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] int __libc_start_main(Main* main, int argc, char** argv, void* init,
                                                                void* fini, void* loaderFini, void* stackEnd)
{
    if (const char* variable = std::getenv(preloadVariable)) {
        const std::string role = variable;
        stopPreloading();
        // The guard is forked now, before any of the program's constructors can start a thread.
        if (role != commandLineRole)
            worker = new Worker(std::strtoull(role.c_str(), nullptr, 10));
        main = worker ? &runAsWorker : &runAsCommandLine;
    }
    return nextDefinition<decltype(__libc_start_main)>("__libc_start_main")(main, argc, argv, init, fini, loaderFini,
                                                                            stackEnd);
}
