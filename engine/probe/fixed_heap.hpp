#pragma once

#include "core/heap_layout.hpp"
#include "core/random.hpp"

#include <array>
#include <atomic>
#include <cstddef>

namespace whittle::engine {

/// An allocator that gives each case the same addresses and the same memory contents, whatever ran before it.
/// It also aborts on a double free, and on a write just past the end of a block.
///
/// Blocks come from two ends of one reserved range. If a case frees all its blocks, the next case uses the same
/// addresses. Otherwise the next case starts on a new page, which keeps the order and the low bits of its addresses.
class FixedHeap {
public:
    /// Larger blocks are left to the system's allocator, since filling them would cost too much.
    static constexpr std::size_t largestBlock = std::size_t{1} << 20U;
    static constexpr std::size_t alignment = 16;

    /// Starts a new case. Returns false if earlier cases have left too much memory in use.
    bool reset(HeapLayout layout);

    /// Returns null if the reserved range is used up.
    void* allocate(std::size_t size);
    void release(void* block);
    bool owns(const void* block) const
    {
        return reinterpret_cast<std::uintptr_t>(block) - begin_.load(std::memory_order_relaxed) < reserved;
    }
    /// Returns the size that was asked for.
    static std::size_t sizeOf(void* block);

private:
    struct Header;
    static constexpr std::size_t reserved = std::size_t{4} << 30U;
    static constexpr std::size_t classCount = 80;

    bool reserve();
    void refill(std::size_t sizeClass);
    Header* carve(std::size_t bytes, bool downward);

    /// Until the range is reserved, this is an address that no block is near.
    std::atomic<std::uintptr_t> begin_ = UINTPTR_MAX - reserved;
    std::atomic_flag busy_;
    /// The current case has used the bytes from `low_` to `lowStart_`, and from `highStart_` to `high_`.
    char* middle_ = nullptr;
    char* low_ = nullptr;
    char* lowStart_ = nullptr;
    char* highStart_ = nullptr;
    char* high_ = nullptr;
    HeapLayout layout_ = HeapLayout::System;
    Random random_;
    std::uint32_t caseNumber_ = 0;
    std::size_t liveBlocks_ = 0;
    std::array<Header*, classCount> freeLists_{};
};

} // namespace whittle::engine
