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
    /// Set just before a probe aborts the process, for the crash handler to record.
    const char* abortReason = nullptr;
    /// If the engine sets this, it is called whenever any code signals a condition variable.
    std::atomic<void (*)(const void* condition, int count)> onSignal = nullptr;
};

inline Probes probes;

/// While this is set, this thread's allocations come from the fixed heap.
inline thread_local bool allocatesOnFixedHeap = false;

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

} // namespace whittle::engine
