// Replaces __cxa_throw in Whittle's own programs, to note where each exception is thrown. By the time that a plugin
// catches it, the stack is gone.
#include "execute/probes.hpp"
#include "probe/caller_stack.hpp"
#include "probe/interposition.hpp"

#include <array>
#include <exception>
#include <execinfo.h>
#include <mutex>
#include <span>

namespace whittle::engine {
namespace {

struct Throw {
    const void* exception = nullptr;
    int depth = 0;
    std::array<void*, 16> returnAddresses{};
};

/// The latest throws of all threads. One thread may catch what another has thrown, through a future.
constinit std::array<Throw, 32> recentThrows;
constinit std::size_t throwCount = 0;
constinit std::mutex throwsMutex;

std::vector<StackFrame> stackOfCaughtException()
{
    // In the Itanium C++ ABI, an exception_ptr is the address of the thrown object.
    const std::exception_ptr caught = std::current_exception();
    const void* exception = *reinterpret_cast<const void* const*>(&caught);
    const std::scoped_lock lock(throwsMutex);
    for (std::size_t age = 1; exception && age <= std::min(throwCount, recentThrows.size()); ++age) {
        const Throw& thrown = recentThrows[(throwCount - age) % recentThrows.size()];
        if (thrown.exception != exception)
            continue;
        return framesOutsideEngine(std::span(thrown.returnAddresses).first(static_cast<std::size_t>(thrown.depth)));
    }
    return {};
}

[[gnu::constructor]] void offerThrowStacks()
{
    probes.stackOfCaughtException = &stackOfCaughtException;
}

void noteThrow(const void* exception)
{
    // The first call of backtrace allocates, which must not shift the addresses of one case against the next.
    const EngineScope scope;
    Throw thrown{.exception = exception};
    thrown.depth = backtrace(thrown.returnAddresses.data(), static_cast<int>(thrown.returnAddresses.size()));
    const std::scoped_lock lock(throwsMutex);
    recentThrows[throwCount++ % recentThrows.size()] = thrown;
}

} // namespace
} // namespace whittle::engine

/// Compilers declare __cxa_throw in different ways, so this has the symbol's name only for the linker.
extern "C" [[noreturn, gnu::visibility("default")]] void whittleThrow(void* exception, void* type,
                                                                      void (*destroy)(void*)) __asm__("__cxa_throw");

void whittleThrow(void* exception, void* type, void (*destroy)(void*))
{
    using namespace whittle::engine;
    static auto* const next = nextDefinition<void(void*, void*, void (*)(void*))>("__cxa_throw");
    noteThrow(exception);
    next(exception, type, destroy);
    __builtin_unreachable();
}
