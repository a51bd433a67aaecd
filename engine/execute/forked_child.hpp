#pragma once

#include <cstdint>

namespace whittle::engine {

/// Nonzero in a child that the SUT has forked. Such a child shares the journal, so it must not go on with the case.
/// This is global because a fork handler has no other way to reach it.
inline volatile std::uint32_t inForkedChild = 0;

/// Makes this process the one that runs the cases, and any that it forks from now on a forked child.
void watchForForks();

/// In a forked child, ends the process with `status`. Otherwise it does nothing.
void endIfForkedChild(int status);

} // namespace whittle::engine
