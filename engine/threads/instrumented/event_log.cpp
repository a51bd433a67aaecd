#include "threads/instrumented/event_log.hpp"

#include <execinfo.h>
#include <sys/uio.h>
#include <unistd.h>

namespace whittle::engine {
namespace {

/// The SUT may be about to crash on this address, and must do so itself.
void fetchValue(RawThreadEvent& event)
{
    std::uint64_t value = 0;
    const iovec local{.iov_base = &value, .iov_len = std::min<std::size_t>(event.size, sizeof value)};
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the journal holds addresses as numbers
    const iovec remote{.iov_base = reinterpret_cast<void*>(event.address), .iov_len = local.iov_len};
    if (process_vm_readv(getpid(), &local, 1, &remote, 1, 0) >= 0) {
        event.value = value;
        event.knows = event.size <= sizeof value ? RawThreadEvent::Knows::Value : RawThreadEvent::Knows::Nothing;
    } else if (errno == EFAULT) {
        event.knows = RawThreadEvent::Knows::BadAddress;
    }
}

} // namespace

void EventLog::add(RawThreadEvent event)
{
    settle();
    last_ = nullptr;
    if (journal_.threadEventCount >= journal_.threadEvents.size())
        return;

    std::array<void*, 24> addresses{};
    const int depth = event.kind == ThreadEvent::Kind::Call ? 0 : backtrace(addresses.data(), addresses.size());
    std::size_t kept = 0;
    for (void* address : std::span(addresses).first(static_cast<std::size_t>(depth)))
        if (const auto site = siteOf(modules_, reinterpret_cast<std::uintptr_t>(address));
            site && kept < event.stack.size())
            event.stack[kept++] = *site;

    if (event.kind == ThreadEvent::Kind::Read || event.kind == ThreadEvent::Kind::Write)
        fetchValue(event);
    if (event.kind == ThreadEvent::Kind::Write && event.knows == RawThreadEvent::Knows::Value)
        event.knows = RawThreadEvent::Knows::Nothing;
    last_ = &(journal_.threadEvents[journal_.threadEventCount++] = event);
}

void EventLog::amend(ThreadEvent::Kind kind, std::uint64_t value)
{
    last_->kind = kind;
    last_->value = value;
    last_->knows = RawThreadEvent::Knows::Value;
}

void EventLog::settle()
{
    if (last_ && last_->kind == ThreadEvent::Kind::Write && last_->knows == RawThreadEvent::Knows::Nothing)
        fetchValue(*last_);
    last_ = nullptr;
}

} // namespace whittle::engine
