// Makes allocations fail. It replaces operator new in Whittle's own programs, to learn who calls it.
#include "probe/allocation_faults.hpp"

#include "execute/fault_injector.hpp"
#include "probe/interposition.hpp"

#include <dlfcn.h>
#include <link.h>
#include <sys/auxv.h>
#include <unwind.h>

#include <algorithm>
#include <cerrno>
#include <new>

#ifndef WHITTLE_SANITIZED_PROGRAM

namespace whittle::engine {

namespace {

/// The addresses of one loaded module.
struct ModuleRange {
    std::uintptr_t begin = UINTPTR_MAX;
    std::uintptr_t end = 0;

    bool holds(const void* address) const
    {
        return reinterpret_cast<std::uintptr_t>(address) >= begin && reinterpret_cast<std::uintptr_t>(address) < end;
    }
};

ModuleRange moduleAround(const void* address)
{
    struct Search {
        const void* address;
        ModuleRange found{};
    } search{address};
    const auto visit = [](dl_phdr_info* module, std::size_t, void* data) {
        Search& wanted = *static_cast<Search*>(data);
        ModuleRange range;
        for (const auto& header : std::span(module->dlpi_phdr, module->dlpi_phnum)) {
            if (header.p_type == PT_LOAD) {
                range.begin = std::min(range.begin, module->dlpi_addr + header.p_vaddr);
                range.end = std::max(range.end, module->dlpi_addr + header.p_vaddr + header.p_memsz);
            }
        }
        if (range.holds(wanted.address))
            wanted.found = range;
        return 0;
    };
    dl_iterate_phdr(visit, &search);
    return search.found;
}

const ModuleRange& cxxRuntime()
{
    static const ModuleRange range = [] {
        const EngineScope scope;
        return moduleAround(dlsym(RTLD_NEXT, "__cxa_allocate_exception"));
    }();
    return range;
}

/// The C++ runtime's other forms of operator new call the plain one. A sanitizer's do not.
bool otherFormsCallNew()
{
    const EngineScope scope;
    static const bool call = cxxRuntime().holds(dlsym(RTLD_NEXT, "_Znam"));
    return call;
}

bool allocationFails(const char* function, const void* caller)
{
    static const ModuleRange engine = moduleAround(&probes);
    return armedInjector->watches(FaultGroups::Allocation) && !engine.holds(caller) &&
           armedInjector->decide({function, only(FaultKind::Allocation), caller}) != FaultKind::None;
}

bool newFails(const void* caller)
{
    return allocationFails("operator new", caller);
}

void throwIfNewFails(const void* caller)
{
    while (newFails(caller)) {
        const std::new_handler handler = std::get_new_handler();
        if (!handler)
            throw std::bad_alloc();
        handler();
    }
}

[[gnu::constructor]] void offerFaults()
{
    probes.injectsFaults = true;
}

} // namespace

bool injectsIntoMalloc(const char* function, const void* caller)
{
    // The loader and the unwinder cannot survive a failure.
    // The C++ runtime allocates for operator new, which has been counted, and for exceptions.
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives the address as a number
    static const ModuleRange loader = moduleAround(reinterpret_cast<const void*>(getauxval(AT_BASE)));
    static const ModuleRange unwinder = moduleAround(reinterpret_cast<const void*>(&_Unwind_GetIP));
    if (loader.holds(caller) || unwinder.holds(caller) || cxxRuntime().holds(caller) ||
        !allocationFails(function, caller))
        return false;
    errno = ENOMEM;
    return true;
}

// These have the symbols' names only for the linker. Each passes the call on as a tail call, so that a sanitizer
// sees the true caller. The memory is the next definition's, so operator delete needs no replacement.
extern "C" {

[[gnu::visibility("default")]] void* whittleNew(std::size_t size) __asm__("_Znwm");
void* whittleNew(std::size_t size)
{
    static constinit HiddenFunction<decltype(whittleNew)> next("_Znwm");
    if (armedInjector) [[unlikely]]
        throwIfNewFails(__builtin_return_address(0));
    return next.get()(size);
}

[[gnu::visibility("default")]] void* whittleNewAligned(std::size_t size,
                                                       std::align_val_t alignment) __asm__("_ZnwmSt11align_val_t");
void* whittleNewAligned(std::size_t size, std::align_val_t alignment)
{
    static constinit HiddenFunction<decltype(whittleNewAligned)> next("_ZnwmSt11align_val_t");
    if (armedInjector) [[unlikely]]
        throwIfNewFails(__builtin_return_address(0));
    return next.get()(size, alignment);
}

[[gnu::visibility("default")]] void* whittleNewArray(std::size_t size) __asm__("_Znam");
void* whittleNewArray(std::size_t size)
{
    static constinit HiddenFunction<decltype(whittleNewArray)> next("_Znam");
    if (armedInjector && !otherFormsCallNew()) [[unlikely]]
        throwIfNewFails(__builtin_return_address(0));
    return next.get()(size);
}

[[gnu::visibility("default")]] void* whittleNewOrNull(std::size_t size, const std::nothrow_t& tag) noexcept
    __asm__("_ZnwmRKSt9nothrow_t");
void* whittleNewOrNull(std::size_t size, const std::nothrow_t& tag) noexcept
{
    static constinit HiddenFunction<decltype(whittleNewOrNull)> next("_ZnwmRKSt9nothrow_t");
    if (armedInjector && !otherFormsCallNew() && newFails(__builtin_return_address(0))) [[unlikely]]
        return nullptr;
    return next.get()(size, tag);
}

} // extern "C"

} // namespace whittle::engine

#endif
