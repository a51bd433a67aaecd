#pragma once

#include <dlfcn.h>

// A program that is itself built with a sanitizer leaves the allocator to the sanitizer.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define WHITTLE_SANITIZED_PROGRAM
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) || __has_feature(memory_sanitizer)
#define WHITTLE_SANITIZED_PROGRAM
#endif
#endif

namespace whittle::engine {

/// Returns the definition that a function of this program hides: the runtime's, or a preloaded library's.
template <class Function>
Function* nextDefinition(const char* name)
{
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

} // namespace whittle::engine
