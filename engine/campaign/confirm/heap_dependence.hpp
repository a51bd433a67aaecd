#pragma once

#include "campaign/test_context.hpp"

namespace whittle::engine {

/// What a failure needs of the heap.
enum class HeapDependence : std::uint8_t {
    /// It fails on every heap that was tried.
    None,
    /// It depends on what new or freed memory holds, or on what lies next to a block.
    Contents,
    /// It depends on the order of addresses.
    AddressOrder
};

/// Replays a tape on one heap after another, each time in a fresh worker, until it fails as `target` does.
/// Returns that execution, whose tape names the heap. The system's heap is tried last.
std::optional<Execution> findFailingHeap(const TestContext& context, Tape tape, const Violation& target,
                                         Seconds timeout);

/// Replays a tape that always fails on its own fixed heap on other heaps.
HeapDependence heapDependenceOf(const TestContext& context, Tape tape, const Violation& target, Seconds timeout);

/// Returns the fixed heap with this number, counting from 0, in the order in which they are worth trying.
HeapLayout nthFixedHeap(std::uint32_t index);

} // namespace whittle::engine
