#pragma once

#include <cstdint>

/// The passing queue without Whittle. Each runs this many cases of up to 100 commands, and returns the commands run.
namespace bench {

std::uint64_t queueInBareLoop(int runs);
std::uint64_t queueInRapidCheck(int runs);

} // namespace bench
