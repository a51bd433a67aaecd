#include "probe/caller_stack.hpp"

#include "execute/probes.hpp"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>

#include <array>
#include <map>
#include <mutex>

namespace whittle::engine {

namespace {

/// The result has no module if the address is in this program itself.
const StackFrame& frameAt(void* returnAddress)
{
    // dladdr searches a whole symbol table, and shrinking meets the same addresses thousands of times.
    static std::map<void*, StackFrame> known;
    const auto [entry, isNew] = known.try_emplace(returnAddress);
    Dl_info own{};
    Dl_info place{};
    link_map* module = nullptr;
    if (isNew && dladdr(&probes, &own) != 0 &&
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

std::vector<StackFrame> stackOfCaller()
{
    std::array<void*, 32> returnAddresses{};
    const int depth = backtrace(returnAddresses.data(), static_cast<int>(returnAddresses.size()));
    return framesOutsideEngine(std::span(returnAddresses).first(static_cast<std::size_t>(depth)));
}

[[gnu::constructor]] void offerCallerStacks()
{
    probes.stackOfCaller = &stackOfCaller;
}

} // namespace

std::vector<StackFrame> framesOutsideEngine(std::span<void* const> returnAddresses)
{
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    std::vector<StackFrame> stack;
    bool passedProbe = false;
    for (void* address : returnAddresses) {
        const StackFrame& frame = frameAt(address);
        if (frame.module.empty() && !stack.empty())
            break;
        passedProbe |= frame.module.empty();
        if (passedProbe && !frame.module.empty())
            stack.push_back(frame);
    }
    return stack;
}

} // namespace whittle::engine
