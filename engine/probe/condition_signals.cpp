// Replaces the two functions that signal a condition variable in Whittle's own programs. A scheduled thread does not
// really wait on the variable, so without this a signal from a library that is not instrumented would be lost.
#include "execute/probes.hpp"
#include "probe/interposition.hpp"

#include <climits>
#include <pthread.h>

#ifndef WHITTLE_SANITIZED_PROGRAM

namespace whittle::engine {
namespace {

using Signaller = int(pthread_cond_t*) noexcept;

Signaller* nextSignaller(const char* name)
{
    // Before version 2.36, glibc's dlsym gives the function for an older layout of the variable.
    void* found = dlsym(RTLD_NEXT, name);
    void* current = found == dlvsym(RTLD_NEXT, name, "GLIBC_2.2.5") ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : nullptr;
    return reinterpret_cast<Signaller*>(current ? current : found);
}

void reportSignal(const pthread_cond_t* condition, int count)
{
    if (const auto onSignal = probes.onSignal.load(std::memory_order_relaxed))
        onSignal(condition, count);
}

} // namespace
} // namespace whittle::engine

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): the C library's
extern "C" {

[[gnu::visibility("default")]] int pthread_cond_signal(pthread_cond_t* condition) noexcept
{
    static auto* const next = whittle::engine::nextSignaller("pthread_cond_signal");
    whittle::engine::reportSignal(condition, 1);
    return next(condition);
}

[[gnu::visibility("default")]] int pthread_cond_broadcast(pthread_cond_t* condition) noexcept
{
    static auto* const next = whittle::engine::nextSignaller("pthread_cond_broadcast");
    whittle::engine::reportSignal(condition, INT_MAX);
    return next(condition);
}

} // extern "C"
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

#endif
