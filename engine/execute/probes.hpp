#pragma once

#include "core/heap_layout.hpp"
#include "core/violation.hpp"

#include <atomic>
#include <utility>

namespace whittle::engine {

/// What `engine/probe` offers to the rest of the engine. It replaces functions of the C and C++ runtimes, so only
/// Whittle's own programs link it. In any other program these pointers stay null.
struct Probes {
    /// Starts an empty fixed heap for the next case. Returns false if there can be none.
    /// While `phase` says that a value is being shown, allocations bypass the fixed heap.
    bool (*resetHeap)(HeapLayout layout, const volatile std::uint32_t* phase) = nullptr;
    /// Returns the stack from which the exception that is now being handled was thrown, as unresolved addresses.
    std::vector<StackFrame> (*stackOfCaughtException)() = nullptr;
    /// Returns the frames of the user's code from which the current probe was called, as unresolved addresses.
    std::vector<StackFrame> (*stackOfCaller)() = nullptr;
    /// True if the probes can make allocations and file calls fail.
    bool injectsFaults = false;
    /// Set just before a probe aborts the process, for the crash handler to record.
    const char* abortReason = nullptr;
    /// If the engine sets this, it is called whenever any code signals a condition variable.
    std::atomic<void (*)(const void* condition, int count)> onSignal = nullptr;
};

inline Probes probes;

/// While this is set, this thread's allocations come from the fixed heap.
inline thread_local bool allocatesOnFixedHeap = false;

class FaultInjector;

/// While this is set, the probes ask it whether each of this thread's calls is to fail.
inline thread_local FaultInjector* armedInjector = nullptr;

/// Chooses the heap of this thread's allocations while it lives. The engine's own allocations stay off the fixed
/// heap, so that a case sees the same addresses whether it is searched, replayed or traced.
class HeapScope {
public:
    explicit HeapScope(HeapLayout layout) : earlier_(std::exchange(allocatesOnFixedHeap, layout != HeapLayout::System))
    {
    }
    HeapScope(const HeapScope&) = delete;
    ~HeapScope() { allocatesOnFixedHeap = earlier_; }

private:
    bool earlier_;
};

/// Marks the engine's own work in the middle of a case. It uses the ordinary heap, and gets no fault.
class EngineScope {
public:
    EngineScope() = default;
    EngineScope(const EngineScope&) = delete;
    ~EngineScope() { armedInjector = earlier_; }

private:
    HeapScope heap_{HeapLayout::System};
    FaultInjector* earlier_ = std::exchange(armedInjector, nullptr);
};

} // namespace whittle::engine
