#pragma once

#include "execute/journal.hpp"

#include <functional>

namespace whittle::engine {

/// What became of the two tests that `tryInProcessCopy` ran. A crash counts as a test that failed.
enum class CopyOutcome : std::uint8_t { FirstFailed, SecondFailed, BothPassed, NoAnswer };

/// Runs `first` in a forked copy of this process and, if it returns true, `second`. What they do to memory, the journal
/// included, and what they print is lost. The copy has only the calling thread, so a test that needs another gives
/// NoAnswer, after half a second.
CopyOutcome tryInProcessCopy(Journal& journal, const std::function<bool()>& first, const std::function<bool()>& second);

} // namespace whittle::engine
