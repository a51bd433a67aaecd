#pragma once

#include "execute/probes.hpp"

namespace whittle::engine {

/// Asks the armed injector about a call of the malloc family that returns to `caller`. If it fails, errno is set.
bool injectsIntoMalloc(const char* function, const void* caller);

/// Use this in the function that replaces `function`.
[[gnu::always_inline]] inline bool mallocFails(const char* function)
{
    return __builtin_expect(armedInjector != nullptr, 0) && injectsIntoMalloc(function, __builtin_return_address(0));
}

} // namespace whittle::engine
