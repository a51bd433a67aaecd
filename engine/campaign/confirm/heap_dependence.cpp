#include "heap_dependence.hpp"

namespace whittle::engine {

HeapLayout nthFixedHeap(std::uint32_t index)
{
    return static_cast<HeapLayout>(static_cast<std::uint32_t>(HeapLayout::Ascending) + index);
}

std::optional<Execution> findFailingHeap(const TestContext& context, Tape tape, const Violation& target,
                                         Seconds timeout)
{
    constexpr Seconds timeLimit{3};

    constexpr std::uint32_t fixedHeaps = 12;
    const auto began = std::chrono::steady_clock::now();
    for (std::uint32_t index = 0; index < fixedHeaps && std::chrono::steady_clock::now() - began < timeLimit; ++index) {
        tape.heap = nthFixedHeap(index);
        Execution execution = context.replayFresh(tape, timeout);
        if (failsAs(execution.violation, target))
            return execution;
        const bool hasFixedHeaps = execution.tape.heap == tape.heap;
        if (!hasFixedHeaps)
            return std::nullopt;
    }
    tape.heap = HeapLayout::System;
    Execution execution = context.replayFresh(tape, timeout);
    return failsAs(execution.violation, target) ? std::optional(std::move(execution)) : std::nullopt;
}

HeapDependence heapDependenceOf(const TestContext& context, Tape tape, const Violation& target, Seconds timeout)
{
    const HeapLayout own = tape.heap;
    const auto failsOn = [&](HeapLayout layout) {
        tape.heap = layout;
        return layout == own || failsAs(context.replayFresh(tape, timeout).violation, target);
    };
    if (own == HeapLayout::System)
        return HeapDependence::None;
    // These two differ only in what memory holds.
    const bool failsAscending = failsOn(HeapLayout::Ascending);
    if (failsAscending != failsOn(HeapLayout::Forgiving))
        return HeapDependence::Contents;
    if (!failsAscending || !failsOn(HeapLayout::Descending))
        return HeapDependence::AddressOrder;
    return failsOn(HeapLayout::System) ? HeapDependence::None : HeapDependence::Contents;
}

} // namespace whittle::engine
