#pragma once

#include "execute/journal.hpp"
#include "hooks/hook_tables.hpp"

#include <unordered_set>

namespace whittle::engine {

/// Notices when one thread reads the same values over and over. A loop that reads new places, or writes, is honest.
class SpinDetector {
public:
    /// Notes a read. `version` changes whenever any thread changes memory. Returns whether the thread now spins.
    bool noteRead(std::uintptr_t caller, const void* address, std::uint64_t version);
    bool spinsAt(std::uint64_t version) const;
    /// Lets a change that the thread has made itself pass for none.
    void overlook(std::uint64_t from, std::uint64_t to) { version_ = version_ == from ? to : version_; }

    /// Notes the stack of a thread that spins, with its registers saved on it. `changes` counts the changes of values.
    void noteState(const char* low, const char* high, std::uint64_t changes);
    /// Returns true if the thread has been in the same state twice since the last change, and so can never leave.
    bool isStuckAt(std::uint64_t changes) const { return isStuck_ && changes_ == changes; }

private:
    std::uint64_t version_ = 0;
    std::array<std::uintptr_t, 16> recent_{};
    std::size_t distinct_ = 0;
    std::size_t rereads_ = 0;

    std::uint64_t changes_ = 0;
    std::unordered_set<std::uint64_t> states_;
    bool isStuck_ = false;
};

/// What one thread of a deadlock or a livelock does.
struct StalledThread {
    std::uint8_t thread = 0;
    /// It is Op::Read for a thread that spins.
    hooks::Op op = hooks::Op::Read;
    /// The thread that holds the lock, or that is joined.
    std::optional<std::uint8_t> other{};
};

/// Writes to the journal who waits for whom, and aborts the process. Unmodified code cannot be unwound out of a wait.
[[noreturn]] void abortStalled(Journal& journal, const std::vector<StalledThread>& threads);

} // namespace whittle::engine
