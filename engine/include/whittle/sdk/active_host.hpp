// How WHITTLE_CHECK and whittle::label find the host, from any depth of the user's code.
// The variables are exported, so that a SUT in a shared library of its own sees what the plugin sets.
#pragma once

#include "host.hpp"

#include <atomic>
#include <sched.h>

namespace whittle::detail {

/// The host of the test that this thread runs. It is null on a thread that the SUT has started.
[[gnu::visibility("default")]] inline thread_local const WhittleHost* threadHost = nullptr;

/// The host of the case that began last. It receives the failed checks of threads that have no host of their own.
[[gnu::visibility("default")]] inline std::atomic<const WhittleHost*> latestHost{nullptr};

/// The number of threads that are calling `latestHost`.
[[gnu::visibility("default")]] inline std::atomic<unsigned> latestHostCallers{0};

inline void attachHost(const WhittleHost& host)
{
    threadHost = &host;
    if (latestHost.load(std::memory_order_relaxed) != &host)
        latestHost = &host;
}

/// Once this returns, no thread uses the host, not even one that outlives the test.
inline void detachHost(const WhittleHost& host)
{
    if (threadHost == &host)
        threadHost = nullptr;
    const WhittleHost* expected = &host;
    latestHost.compare_exchange_strong(expected, nullptr);
    while (latestHostCallers != 0)
        sched_yield();
}

/// Tells the host of a failed check. It does nothing outside a test.
inline void announceFailedCheck(const WhittleFault& fault)
{
    ++latestHostCallers;
    const WhittleHost* host = threadHost ? threadHost : latestHost.load();
    if (host && hasMember(*host, &WhittleHost::failCheck) && host->failCheck)
        host->failCheck(host->self, &fault);
    --latestHostCallers;
}

} // namespace whittle::detail
