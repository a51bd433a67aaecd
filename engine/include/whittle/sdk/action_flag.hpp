// Tells the host just when the user's action of a command runs.
#pragma once

#include "active_host.hpp"

namespace whittle::detail {

/// Returns the host's flag `calling`, or one that nobody reads.
inline volatile std::uint32_t* callingFlagOf(const WhittleHost* host)
{
    static thread_local std::uint32_t unread = 0;
    return host && hasMember(*host, &WhittleHost::calling) && host->calling ? host->calling : &unread;
}

/// Marks the user's action of a command.
class InsideAction {
public:
    [[gnu::always_inline]] explicit InsideAction(volatile std::uint32_t* calling) : calling_(calling) { *calling_ = 1; }
    InsideAction(const InsideAction&) = delete;
    [[gnu::always_inline]] ~InsideAction() { *calling_ = 0; }

private:
    volatile std::uint32_t* calling_;
};

/// Marks the SDK's own work in the middle of an action, in which the host must not switch threads.
class OutsideAction {
public:
    OutsideAction() : calling_(callingFlagOf(threadHost)), earlier_(*calling_) { *calling_ = 0; }
    OutsideAction(const OutsideAction&) = delete;
    ~OutsideAction() { *calling_ = earlier_; }

private:
    volatile std::uint32_t* calling_;
    std::uint32_t earlier_;
};

} // namespace whittle::detail
