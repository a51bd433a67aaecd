#pragma once

#include <atomic>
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

/// A function that this program hides, which is looked up at its first call.
template <class Function>
class HiddenFunction {
public:
    constexpr explicit HiddenFunction(const char* name) : name_(name) {}

    Function* get()
    {
        Function* function = function_.load(std::memory_order_relaxed);
        if (!function) [[unlikely]] {
            function = nextDefinition<Function>(name_);
            function_.store(function, std::memory_order_relaxed);
        }
        return function;
    }

private:
    const char* name_;
    std::atomic<Function*> function_ = nullptr;
};

} // namespace whittle::engine

/// Begins the definition of a function that replaces the C library's `symbol`. Inside it, `next_symbol.get()` is the
/// one that it hides. It has the symbol's name only for the linker, so the headers' own declarations do not matter.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define WHITTLE_REPLACE(Result, symbol, parameters)                                                                    \
    extern "C" [[gnu::visibility("default")]] Result whittle_##symbol parameters __asm__(#symbol);                     \
    static constinit whittle::engine::HiddenFunction<Result parameters> next_##symbol(#symbol);                        \
    Result whittle_##symbol parameters
// NOLINTEND(bugprone-macro-parentheses)
