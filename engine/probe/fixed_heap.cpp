#include "probe/fixed_heap.hpp"

#include "execute/probes.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <sched.h>
#include <span>
#include <sys/mman.h>

namespace whittle::engine {

/// Lies just before each block.
struct FixedHeap::Header {
    enum class State : std::uint32_t { Live = 0x6576694CU, Free = 0x65657246U };

    State state;
    std::uint32_t caseNumber;
    union {
        std::size_t size;
        Header* nextFree;
    };

    unsigned char* bytes() { return reinterpret_cast<unsigned char*>(this + 1); }
    static Header* of(void* block) { return static_cast<Header*>(block) - 1; }
};

namespace {

/// Neither pattern is a valid pointer, a valid bool or a small number.
constexpr unsigned char newFill = 0xA5;
constexpr unsigned char freedFill = 0xDD;
/// This many bytes after each block hold `guardFill`.
constexpr std::size_t guardBytes = 8;
constexpr unsigned char guardFill = 0xFD;

constexpr std::size_t smallLimit = 1024;
constexpr std::size_t smallClasses = smallLimit / FixedHeap::alignment;

/// Small sizes have a class for each multiple of the alignment, and larger ones for each power of two.
std::size_t classOf(std::size_t size)
{
    const std::size_t last = size + guardBytes - 1;
    return last < smallLimit ? last / FixedHeap::alignment : smallClasses + std::bit_width(last / smallLimit) - 1;
}

std::size_t capacityOf(std::size_t sizeClass)
{
    return sizeClass < smallClasses ? (sizeClass + 1) * FixedHeap::alignment
                                    : smallLimit << (sizeClass - smallClasses + 1);
}

/// A lock that needs no allocation, and no set-up before main().
class SpinLock {
public:
    explicit SpinLock(std::atomic_flag& flag) : flag_(flag)
    {
        while (flag_.test_and_set(std::memory_order_acquire))
            sched_yield();
    }
    SpinLock(const SpinLock&) = delete;
    ~SpinLock() { flag_.clear(std::memory_order_release); }

private:
    std::atomic_flag& flag_;
};

[[noreturn]] void abortWith(const char* misuse)
{
    probes.abortReason = misuse;
    std::abort();
}

} // namespace

bool FixedHeap::reserve()
{
    void* range = mmap(nullptr, reserved, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (range == MAP_FAILED)
        return false;
    begin_ = reinterpret_cast<std::uintptr_t>(range);
    middle_ = low_ = lowStart_ = highStart_ = high_ = static_cast<char*>(range) + reserved / 2;
    return true;
}

bool FixedHeap::reset(HeapLayout layout)
{
    constexpr std::size_t page = 4096;
    constexpr std::ptrdiff_t mostLeftInUse = std::ptrdiff_t{128} << 20U;
    const SpinLock lock(busy_);
    if (!middle_ && !reserve())
        return false;
    if (liveBlocks_ > 0) {
        const auto wholePages = [](std::ptrdiff_t bytes) {
            return (static_cast<std::size_t>(bytes) + page - 1) / page * page;
        };
        lowStart_ -= wholePages(lowStart_ - low_);
        highStart_ += wholePages(high_ - highStart_);
    } else {
        // A read outside any block must not see what an earlier case left there.
        std::memset(low_, 0, static_cast<std::size_t>(lowStart_ - low_));
        std::memset(highStart_, 0, static_cast<std::size_t>(high_ - highStart_));
    }
    low_ = lowStart_;
    high_ = highStart_;
    layout_ = layout;
    random_ = Random(static_cast<std::uint64_t>(layout));
    ++caseNumber_;
    liveBlocks_ = 0;
    freeLists_ = {};
    return highStart_ - lowStart_ < mostLeftInUse;
}

FixedHeap::Header* FixedHeap::carve(std::size_t bytes, bool downward)
{
    const auto used = static_cast<std::size_t>(downward ? middle_ - low_ : high_ - middle_);
    if (used + bytes > reserved / 2)
        return nullptr;
    char* start = downward ? low_ - bytes : high_;
    if (downward)
        low_ = start;
    else
        high_ += bytes;
    return reinterpret_cast<Header*>(start);
}

/// Puts new blocks on an empty free list: one, or for a shuffled layout several in a random order.
void FixedHeap::refill(std::size_t sizeClass)
{
    const bool shuffled = layout_ >= HeapLayout::FirstShuffled;
    const bool downward = shuffled ? random_.oneIn(2) : layout_ == HeapLayout::Descending;
    std::array<Header*, 16> carved{};
    const std::size_t count = shuffled && sizeClass < smallClasses ? carved.size() : 1;
    for (std::size_t i = 0; i < count; ++i) {
        carved[i] = carve(sizeof(Header) + capacityOf(sizeClass), downward);
        std::swap(carved[i], carved[random_.upTo(i)]);
    }
    for (Header* header : carved) {
        if (!header)
            continue;
        header->state = Header::State::Free;
        header->nextFree = freeLists_[sizeClass];
        freeLists_[sizeClass] = header;
    }
}

void* FixedHeap::allocate(std::size_t size)
{
    const std::size_t sizeClass = classOf(size);
    const SpinLock lock(busy_);
    if (!freeLists_[sizeClass])
        refill(sizeClass);
    Header* header = freeLists_[sizeClass];
    if (!header)
        return nullptr;
    if (header->state != Header::State::Free)
        abortWith("something has written outside its block");
    freeLists_[sizeClass] = header->nextFree;
    header->state = Header::State::Live;
    header->caseNumber = caseNumber_;
    header->size = size;
    ++liveBlocks_;
    std::memset(header->bytes(), layout_ == HeapLayout::Forgiving ? 0 : newFill, size);
    std::memset(header->bytes() + size, layout_ == HeapLayout::Forgiving ? 0 : guardFill, guardBytes);
    return header->bytes();
}

void FixedHeap::release(void* block)
{
    Header* header = Header::of(block);
    const SpinLock lock(busy_);
    if (header->state == Header::State::Free)
        abortWith("a block was freed twice");
    if (header->state != Header::State::Live || header->size > largestBlock)
        abortWith("this is no allocated block, or something has written just before it");
    header->state = Header::State::Free;
    // A block of an earlier case lies outside this case's addresses, so it is never used again.
    if (header->caseNumber != caseNumber_)
        return;
    if (layout_ != HeapLayout::Forgiving) {
        const std::span guard(header->bytes() + header->size, guardBytes);
        if (!std::ranges::all_of(guard, [](unsigned char byte) { return byte == guardFill; }))
            abortWith("something has written past the end of this block");
        std::memset(header->bytes(), freedFill, header->size);
    }
    const std::size_t sizeClass = classOf(header->size);
    header->nextFree = freeLists_[sizeClass];
    freeLists_[sizeClass] = header;
    --liveBlocks_;
}

std::size_t FixedHeap::sizeOf(void* block)
{
    const Header* header = Header::of(block);
    return header->state == Header::State::Live ? std::min(header->size, largestBlock) : 0;
}

} // namespace whittle::engine
