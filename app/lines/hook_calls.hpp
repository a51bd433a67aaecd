#pragma once

#include <cstdint>
#include <libelf.h>
#include <vector>

namespace whittle::lines {

/// Returns the address just after each direct call of the function at `hook`, in order.
/// Throws std::runtime_error for a processor other than x86-64 and AArch64.
std::vector<std::uint64_t> findHookCalls(Elf* elf, std::uint64_t hook);

} // namespace whittle::lines
