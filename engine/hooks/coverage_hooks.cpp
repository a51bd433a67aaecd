// The functions that code built with `whittle flags coverage` calls at each block, comparison and switch.
#include "hooks/hook_tables.hpp"

#include <array>
#include <bit>

namespace whittle::hooks {
namespace {

constinit std::array<std::int32_t, std::size_t{1} << 15U> earlyBlocks{};

void noteEarlyBlock(std::uintptr_t caller)
{
    constexpr std::size_t mostProbes = 32;
    const auto distance =
        static_cast<std::int32_t>(caller - reinterpret_cast<std::uintptr_t>(whittleCoverageTable.blockHook));
    const std::size_t start = static_cast<std::uint32_t>(distance) * 0x9E3779B1U >> 17U;
    for (std::size_t probe = 0; probe < mostProbes; ++probe) {
        std::int32_t& entry = earlyBlocks[(start + probe) % earlyBlocks.size()];
        const std::int32_t held = __atomic_load_n(&entry, __ATOMIC_RELAXED);
        if (held == 0)
            __atomic_store_n(&entry, distance, __ATOMIC_RELAXED);
        if (held == 0 || held == distance)
            return;
    }
}

[[gnu::always_inline]] inline void passNumbers(std::uintptr_t caller, std::uint64_t left, std::uint64_t right,
                                               std::uint32_t flags)
{
    if (const auto handler = current(whittleCoverageTable.handlers.numbers))
        handler(caller, left, right, flags);
}

[[gnu::always_inline]] inline void passReals(std::uintptr_t caller, double left, double right)
{
    passNumbers(caller, std::bit_cast<std::uint64_t>(left), std::bit_cast<std::uint64_t>(right), Reals | 8U);
}

} // namespace
} // namespace whittle::hooks

#define WHITTLE_COMPARISON_HOOKS(width, Number)                                                                        \
    void __sanitizer_cov_trace_cmp##width(Number left, Number right)                                                   \
    {                                                                                                                  \
        whittle::hooks::passNumbers(WHITTLE_CALLER, left, right, width);                                               \
    }                                                                                                                  \
    void __sanitizer_cov_trace_const_cmp##width(Number left, Number right)                                             \
    {                                                                                                                  \
        whittle::hooks::passNumbers(WHITTLE_CALLER, left, right, whittle::hooks::LeftIsConstant | (width));            \
    }

// NOLINTBEGIN(readability-identifier-naming): the compilers' names
extern "C" {

void __sanitizer_cov_trace_pc()
{
    if (const auto handler = whittle::hooks::current(whittleCoverageTable.handlers.block))
        handler(WHITTLE_CALLER);
}

WHITTLE_COMPARISON_HOOKS(1, std::uint8_t)
WHITTLE_COMPARISON_HOOKS(2, std::uint16_t)
WHITTLE_COMPARISON_HOOKS(4, std::uint32_t)
WHITTLE_COMPARISON_HOOKS(8, std::uint64_t)

void __sanitizer_cov_trace_cmpf(float left, float right)
{
    whittle::hooks::passReals(WHITTLE_CALLER, left, right);
}

void __sanitizer_cov_trace_cmpd(double left, double right)
{
    whittle::hooks::passReals(WHITTLE_CALLER, left, right);
}

void __sanitizer_cov_trace_switch(std::uint64_t value, void* cases)
{
    if (const auto handler = whittle::hooks::current(whittleCoverageTable.handlers.switched))
        handler(WHITTLE_CALLER, value, static_cast<const std::uint64_t*>(cases));
}

constinit whittle::hooks::CoverageTable whittleCoverageTable{
    .size = sizeof(whittle::hooks::CoverageTable),
    .blockHook = &__sanitizer_cov_trace_pc,
    .earlyBlocks = whittle::hooks::earlyBlocks.data(),
    .earlyBlockCount = whittle::hooks::earlyBlocks.size(),
    .handlers = {.block = &whittle::hooks::noteEarlyBlock, .numbers = nullptr, .switched = nullptr, .texts = nullptr}};

} // extern "C"
// NOLINTEND(readability-identifier-naming)

WHITTLE_HOOK_NOTE(1, whittleCoverageTable);
