#include "threads/instrumented/stalls.hpp"

#include "core/display/interleaving_text.hpp"
#include "core/display/text.hpp"

#include <cstdio>
#include <cstring>

namespace whittle::engine {
namespace {

std::string stalledText(const StalledThread& stalled)
{
    using hooks::Op;
    const std::string name = threadName(stalled.thread);
    const std::string other = stalled.other == stalled.thread ? "it" : threadName(stalled.other.value_or(0));
    switch (stalled.op) {
    case Op::Read:
        return name + " spins";
    case Op::Join:
        return name + " waits for " + other + " to end";
    case Op::Wait:
        return name + " waits on a condition variable";
    case Op::WaitForValue:
        return name + " waits on a semaphore, an atomic or a future";
    case Op::BeginOnce:
        return name + " waits for an initialisation that " + other + " has begun";
    default:
        return name + " waits for a mutex" + (stalled.other ? " that " + other + " holds" : "");
    }
}

} // namespace

bool SpinDetector::noteRead(std::uintptr_t caller, const void* address, std::uint64_t version)
{
    if (version != version_) {
        version_ = version;
        distinct_ = rereads_ = 0;
    }
    const std::uintptr_t read = caller * 0x9E3779B97F4A7C15U + reinterpret_cast<std::uintptr_t>(address);
    const auto known = std::span(recent_).first(std::min(distinct_, recent_.size()));
    if (std::ranges::find(known, read) != known.end()) {
        ++rereads_;
    } else {
        recent_[distinct_++ % recent_.size()] = read;
        rereads_ = 0;
    }
    return spinsAt(version);
}

bool SpinDetector::spinsAt(std::uint64_t version) const
{
    // Straight code rereads a member a few times too, so it takes several rounds of all that was read.
    return version == version_ && rereads_ > 2 * std::min(distinct_, recent_.size()) + 4;
}

[[gnu::no_sanitize_address]] void SpinDetector::noteState(const char* low, const char* high, std::uint64_t changes)
{
    constexpr std::size_t mostStates = 64;
    constexpr std::ptrdiff_t largestStack = 1 << 16;
    if (changes != changes_) {
        changes_ = changes;
        states_.clear();
        isStuck_ = false;
    }
    if (isStuck_ || states_.size() >= mostStates || high - low > largestStack)
        return;
    std::uint64_t hash = 0xCBF29CE484222325U;
    for (const volatile char* byte = low; byte < high; ++byte)
        hash = (hash ^ static_cast<unsigned char>(*byte)) * 0x100000001B3U;
    isStuck_ = !states_.insert(hash).second;
}

void abortStalled(Journal& journal, const std::vector<StalledThread>& threads)
{
    std::vector<std::string> parts;
    parts.reserve(threads.size());
    for (const StalledThread& stalled : threads)
        parts.push_back(stalledText(stalled));
    const bool spins = std::ranges::count(threads, hooks::Op::Read, &StalledThread::op) > 0;
    const std::string text = joined(parts, "; ") + (spins ? "; and nothing that is read changes" : "");

    journal.stall = {};
    text.copy(journal.stall.data(), journal.stall.size() - 1);
    journal.branches = spins ? Journal::Branches::Livelocked : Journal::Branches::Deadlocked;
    // A worker has a job number. With none, this is the user's own process, and nobody will read the journal.
    if (journal.job == 0)
        std::fprintf(stderr, "Whittle: %s: %s\n", spins ? "livelock" : "deadlock", text.c_str());
    std::abort();
}

} // namespace whittle::engine
