// How instrumented code reaches the engine. Each instrumented library or program has its own copy of the hooks, which
// pass every event on through a table of function pointers. An ELF note leads to the table, so the engine finds it in
// any loaded module, and nothing has to be exported.
//
// The hooks are compiled into users' plugins, so these tables are a released interface. They may grow at their ends.
#pragma once

#include <cstddef>
#include <cstdint>

/// Adds a note of this type whose content is the distance from itself to `table`, as 32 bits.
#define WHITTLE_HOOK_NOTE(type, table)                                                                                 \
    __asm__(".pushsection .note.whittle,\"a\",%note\n.balign 4\n.long 8, 4, " #type "\n.asciz \"Whittle\"\n"           \
            ".long " #table " - .\n.popsection")

/// The address to which the current hook returns.
#define WHITTLE_CALLER reinterpret_cast<std::uintptr_t>(__builtin_return_address(0))

namespace whittle::hooks {

enum class NoteType : std::uint32_t { Coverage = 1, Threads = 2 };

/// The low four bits of a comparison's flags give the width of its operands in bytes.
enum ComparisonFlags : std::uint32_t { WidthMask = 15, LeftIsConstant = 16, Reals = 32 };

/// The two operands of a function such as memcmp. A text that ends at a zero byte is given without it.
struct ComparedTexts {
    const char* left;
    std::size_t leftSize;
    const char* right;
    std::size_t rightSize;
    bool equal;
};

/// The hooks measure no more of a text than this.
constexpr std::size_t longestText = 256;

/// Any of these may be null. `caller` is the address just after the call of the hook.
struct CoverageHandlers {
    void (*block)(std::uintptr_t caller);
    /// Reals come as the bits of doubles.
    void (*numbers)(std::uintptr_t caller, std::uint64_t left, std::uint64_t right, std::uint32_t flags);
    /// `cases` holds their count, their width in bits, and then each value.
    void (*switched)(std::uintptr_t caller, std::uint64_t value, const std::uint64_t* cases);
    void (*texts)(std::uintptr_t caller, const ComparedTexts& texts);
};

struct CoverageTable {
    std::size_t size;
    /// The function that each block of the module calls.
    void (*blockHook)();
    /// The blocks that ran before the engine set `handlers`, as distances from `blockHook`. An unused entry is 0.
    const std::int32_t* earlyBlocks;
    std::size_t earlyBlockCount;
    CoverageHandlers handlers;
};

/// The engine changes a handler while other threads may be reading it.
template <class Handler>
Handler current(const Handler& handler)
{
    return __atomic_load_n(&handler, __ATOMIC_RELAXED);
}

} // namespace whittle::hooks

extern "C" [[gnu::visibility("hidden")]] whittle::hooks::CoverageTable whittleCoverageTable;
