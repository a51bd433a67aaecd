#pragma once

#include <cstdint>

namespace whittle::engine {

/// Says which heap a case runs on. A bug that reads stale memory, or relies on the order of addresses, repeats only
/// on a heap that is the same every time. Every layout but System is such a heap. Files store the number, so what
/// each one does must never change.
enum class HeapLayout : std::uint32_t {
    /// The process's ordinary allocator.
    System,
    /// Later blocks have higher addresses. New and freed memory is filled with a pattern.
    Ascending,
    /// Later blocks have lower addresses. Memory is filled.
    Descending,
    /// Like Ascending, but new memory is zero and freed memory keeps its content, which hides most misuse.
    Forgiving,
    /// This and each higher number put blocks in an order of their own. Memory is filled.
    FirstShuffled
};

} // namespace whittle::engine
