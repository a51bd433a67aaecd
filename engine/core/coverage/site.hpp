#pragma once

#include <cstdint>
#include <string>

namespace whittle::engine {

/// A library or program in a worker that was built with `whittle flags coverage`.
struct InstrumentedModule {
    std::string path;
    /// The offset of the function that each of its blocks calls.
    std::uint64_t blockHook = 0;
    friend bool operator==(const InstrumentedModule&, const InstrumentedModule&) = default;
};

/// Names the place just after a call of a hook, in a way that is the same in every worker.
/// It holds a position in TestInfo::instrumented and an offset in that module.
using Site = std::uint64_t;

constexpr unsigned siteOffsetBits = 40;

constexpr Site siteAt(std::size_t module, std::uint64_t offset)
{
    return Site{module} << siteOffsetBits | offset;
}

constexpr std::size_t moduleOf(Site site)
{
    return site >> siteOffsetBits;
}

constexpr std::uint64_t offsetOf(Site site)
{
    return site & ((Site{1} << siteOffsetBits) - 1);
}

/// Something that the SUT's instrumented code did in one step of one case.
struct Observation {
    enum class Kind : std::uint8_t {
        Block,    ///< `left` is the site of the block before it
        Integers, ///< a comparison of operands that have `width` bytes
        Reals,    ///< the operands are the bits of doubles
        Texts     ///< the operands are positions in CoverageRecorder::texts, which stays in the worker
    };
    Site site = 0;
    std::uint64_t left = 0;
    std::uint64_t right = 0;
    /// The step's number, counted from 1. Number 0 is the start.
    std::uint32_t step = 0;
    Kind kind = Kind::Block;
    std::uint8_t width = 0;
    std::uint8_t leftIsConstant = 0;
    /// Set if it happened in a check, such as an invariant that calls the SUT, or while the SUT was destroyed.
    std::uint8_t inCheck = 0;
};

} // namespace whittle::engine
