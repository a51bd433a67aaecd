#include "execute/leak_check.hpp"

#include "execute/probes.hpp"

#include <cstdlib>
#include <dlfcn.h>

// These are null unless the program is linked with the sanitizer's runtime. The names are the sanitizer's.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::weak, gnu::visibility("default")]] int __lsan_do_recoverable_leak_check();
extern "C" [[gnu::weak, gnu::visibility("default")]] void __lsan_disable();
extern "C" [[gnu::weak, gnu::visibility("default")]] void __lsan_enable();
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace whittle::engine {
namespace {

/// The linker sees a runtime that is linked into the program, and the loader one that is preloaded.
template <class Function>
Function* sanitizerFunction(Function* linked, const char* name)
{
    return linked ? linked : reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

auto leakCheckFunction()
{
    return sanitizerFunction(&__lsan_do_recoverable_leak_check, "__lsan_do_recoverable_leak_check");
}

} // namespace

bool canCheckLeaks()
{
    return leakCheckFunction() != nullptr;
}

void beginIgnoringLeaks()
{
    if (const auto disable = sanitizerFunction(&__lsan_disable, "__lsan_disable"))
        disable();
}

void endIgnoringLeaks()
{
    if (const auto enable = sanitizerFunction(&__lsan_enable, "__lsan_enable"))
        enable();
}

void abortIfLeaked()
{
    if (const auto check = leakCheckFunction(); !check || check() == 0)
        return;
    probes.abortReason = "memory leaked";
    std::abort();
}

} // namespace whittle::engine
