// Replaces __cxa_throw in Whittle's own programs, to note where each exception is thrown. By the time that a plugin
// catches it, the stack is gone.
#include "execute/probes.hpp"
#include "probe/interposition.hpp"

#include <array>
#include <exception>
#include <execinfo.h>
#include <link.h>
#include <map>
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

/// The result has no module if the address is in this program itself.
const StackFrame& frameAt(void* returnAddress)
{
    // dladdr searches a whole symbol table, and shrinking meets the same addresses thousands of times.
    static std::map<void*, StackFrame> known;
    const auto [entry, isNew] = known.try_emplace(returnAddress);
    Dl_info own{};
    Dl_info place{};
    link_map* module = nullptr;
    if (isNew && dladdr(&recentThrows, &own) != 0 &&
        dladdr1(returnAddress, &place, reinterpret_cast<void**>(&module), RTLD_DL_LINKMAP) != 0 &&
        place.dli_fbase != own.dli_fbase) {
        StackFrame& frame = entry->second;
        frame.function = place.dli_sname ? place.dli_sname : "";
        frame.module = place.dli_fname;
        // A return address lies just past its call, which may be on an earlier line.
        frame.offset = reinterpret_cast<std::uintptr_t>(returnAddress) - module->l_addr - 1;
    }
    return entry->second;
}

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
        std::vector<StackFrame> stack;
        bool passedOwnThrow = false;
        for (void* address : std::span(thrown.returnAddresses).first(static_cast<std::size_t>(thrown.depth))) {
            const StackFrame& frame = frameAt(address);
            // The user's frames lie between __cxa_throw and the engine's call of the plugin.
            if (frame.module.empty() && !stack.empty())
                break;
            passedOwnThrow |= frame.module.empty();
            if (passedOwnThrow && !frame.module.empty())
                stack.push_back(frame);
        }
        return stack;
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
    const HeapScope scope(HeapLayout::System);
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
