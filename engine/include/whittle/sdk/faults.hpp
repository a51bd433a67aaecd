// What a test can say about injected faults. See docs/faults.md.
#pragma once

#include "active_host.hpp"
#include "options.hpp"

namespace whittle {

/// What a command promises if a fault makes its action throw.
enum class Guarantee : std::uint8_t {
    /// The SUT is as it was before the step.
    Strong,
    /// It is as it was before, or as the step would have left it.
    BeforeOrAfter,
    /// Only its invariants hold.
    Invariants
};

/// Returns whether a fault has been injected in the current step. It serves SUTs that return error codes.
inline bool faulted()
{
    const WhittleHost* host = detail::threadHost;
    return host && detail::hasMember(*host, &WhittleHost::faulted) && host->faulted && *host->faulted != 0;
}

namespace detail {

/// Returns the host's flag `calling`, or one that nobody reads.
inline volatile std::uint32_t* callingFlagOf(const WhittleHost* host)
{
    static thread_local std::uint32_t unread = 0;
    return host && hasMember(*host, &WhittleHost::calling) && host->calling ? host->calling : &unread;
}

/// Marks the user's action of a command, or their making of the SUT or the model.
class InsideAction {
public:
    [[gnu::always_inline]] explicit InsideAction(volatile std::uint32_t* calling) : calling_(calling) { *calling_ = 1; }
    InsideAction(const InsideAction&) = delete;
    [[gnu::always_inline]] ~InsideAction() { *calling_ = 0; }

private:
    volatile std::uint32_t* calling_;
};

/// Marks the SDK's own work in the middle of an action, which must get no fault.
class OutsideAction {
public:
    OutsideAction() : calling_(callingFlagOf(threadHost)), earlier_(*calling_) { *calling_ = 0; }
    OutsideAction(const OutsideAction&) = delete;
    ~OutsideAction() { *calling_ = earlier_; }

private:
    volatile std::uint32_t* calling_;
    std::uint32_t earlier_;
};

} // namespace detail
} // namespace whittle
