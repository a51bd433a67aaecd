// Replaces the malloc family in Whittle's own programs, and so in every library that they load. A call goes to the
// fixed heap while a case runs on one, and otherwise to the allocator that it would have reached anyway.
// An injected fault comes before either.
#include "execute/probes.hpp"
#include "probe/allocation_faults.hpp"
#include "probe/fixed_heap.hpp"
#include "probe/interposition.hpp"

#include <whittle/abi.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <malloc.h>

#ifndef WHITTLE_SANITIZED_PROGRAM

namespace whittle::engine {
namespace {

// The allocator is called before any constructor has run, so all of this is initialised at compile time.
constinit FixedHeap fixedHeap;
constinit const volatile std::uint32_t* runningPhase = nullptr;

// They are noexcept, as their callers are, so that each call can be a tail call.
constinit HiddenFunction<void*(std::size_t) noexcept> nextMalloc("malloc");
constinit HiddenFunction<void*(std::size_t, std::size_t) noexcept> nextCalloc("calloc");
constinit HiddenFunction<void*(void*, std::size_t) noexcept> nextRealloc("realloc");
constinit HiddenFunction<void*(std::size_t, std::size_t) noexcept> nextAlignedAlloc("aligned_alloc");
constinit HiddenFunction<int(void**, std::size_t, std::size_t) noexcept> nextPosixMemalign("posix_memalign");
constinit HiddenFunction<void(void*) noexcept> nextFree("free");
constinit HiddenFunction<std::size_t(void*) noexcept> nextUsableSize("malloc_usable_size");

/// Returns null if this allocation is not for the fixed heap.
void* allocateFixed(std::size_t size)
{
    if (!allocatesOnFixedHeap) [[likely]]
        return nullptr;
    if (*runningPhase == WHITTLE_PHASE_SHOW || size > FixedHeap::largestBlock)
        return nullptr;
    return fixedHeap.allocate(size);
}

void* allocate(std::size_t size) noexcept
{
    // dlsym frees the message of an earlier failed lookup, so free must be known before any such message is allocated.
    nextFree.get();
    void* block = allocateFixed(size);
    return block ? block : nextMalloc.get()(size);
}

bool resetFixedHeap(HeapLayout layout, const volatile std::uint32_t* phase)
{
    // These sanitizers have their own operator new, and must see every block to check it.
    static const bool sanitized = dlsym(RTLD_DEFAULT, "__asan_init") || dlsym(RTLD_DEFAULT, "__tsan_init");
    runningPhase = phase;
    return !sanitized && fixedHeap.reset(layout);
}

[[gnu::constructor]] void offerFixedHeap()
{
    probes.resetHeap = &resetFixedHeap;
}

} // namespace
} // namespace whittle::engine

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): the C library's
// names
extern "C" {

[[gnu::visibility("default")]] void* malloc(std::size_t size) noexcept
{
    using namespace whittle::engine;
    return mallocFails("malloc") ? nullptr : allocate(size);
}

[[gnu::visibility("default")]] void* calloc(std::size_t count, std::size_t size) noexcept
{
    using namespace whittle::engine;
    if (mallocFails("calloc"))
        return nullptr;
    std::size_t total = 0;
    void* block = __builtin_mul_overflow(count, size, &total) ? nullptr : allocateFixed(total);
    return block ? std::memset(block, 0, total) : nextCalloc.get()(count, size);
}

[[gnu::visibility("default")]] void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept
{
    using namespace whittle::engine;
    if (mallocFails("aligned_alloc"))
        return nullptr;
    void* block = alignment <= FixedHeap::alignment ? allocateFixed(size) : nullptr;
    return block ? block : nextAlignedAlloc.get()(alignment, size);
}

[[gnu::visibility("default")]] int posix_memalign(void** block, std::size_t alignment, std::size_t size) noexcept
{
    using namespace whittle::engine;
    return mallocFails("posix_memalign") ? ENOMEM : nextPosixMemalign.get()(block, alignment, size);
}

[[gnu::visibility("default")]] void free(void* block) noexcept
{
    using namespace whittle::engine;
    if (fixedHeap.owns(block))
        fixedHeap.release(block);
    else if (block)
        nextFree.get()(block);
}

[[gnu::visibility("default")]] void* realloc(void* block, std::size_t size) noexcept
{
    using namespace whittle::engine;
    if (size > 0 && mallocFails("realloc"))
        return nullptr;
    if (!block)
        return allocate(size);
    if (!fixedHeap.owns(block))
        return nextRealloc.get()(block, size);
    // The block always moves, so that a pointer into the old one shows as stale.
    void* moved = size == 0 ? nullptr : allocate(size);
    if (moved)
        std::memcpy(moved, block, std::min(size, FixedHeap::sizeOf(block)));
    if (moved || size == 0)
        fixedHeap.release(block);
    return moved;
}

[[gnu::visibility("default")]] std::size_t malloc_usable_size(void* block) noexcept
{
    using namespace whittle::engine;
    return fixedHeap.owns(block) ? FixedHeap::sizeOf(block) : nextUsableSize.get()(block);
}

} // extern "C"
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

#endif
