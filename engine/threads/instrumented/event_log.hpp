#pragma once

#include "execute/instrumentation/hooked_modules.hpp"
#include "execute/journal.hpp"

namespace whittle::engine {

/// Writes what scheduled threads do to the journal, with stacks and values. Only a trace has one.
class EventLog {
public:
    EventLog(Journal& journal, std::span<const HookedModule> modules)
        : journal_(journal), modules_(modules.begin(), modules.end())
    {
    }

    /// Adds an event of the calling thread. For a read it fetches the value, and for a write `settle` does.
    void add(RawThreadEvent event);
    bool endsWith(const void* address) const
    {
        return last_ && last_->address == reinterpret_cast<std::uintptr_t>(address);
    }
    /// Says what the atomic operation that was added last has come to.
    void amend(ThreadEvent::Kind kind, std::uint64_t value);
    /// Call this before any other thread runs, once the last write has happened.
    void settle();

private:
    Journal& journal_;
    std::vector<HookedModule> modules_;
    /// Null once the journal is full.
    RawThreadEvent* last_ = nullptr;
};

} // namespace whittle::engine
