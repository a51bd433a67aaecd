// Lets a plugin run in a host from another release, whose structs may be shorter or longer than those in abi.h.
// Before using a member that a host may lack, ask `hasMember(host, &WhittleHost::label)`, and keep the answer if the
// member is used in a hot loop.
#pragma once

#include "../abi.h"
#include "requirements.hpp"

#include <cstring>
#include <stdexcept>

namespace whittle::detail {

/// Returns whether the `size` of a struct from the other side of the interface covers all of `member`.
template <class Struct, class Member>
bool hasMember(const Struct& foreign, Member Struct::*member)
{
    static constexpr Struct layout{};
    const auto* start = reinterpret_cast<const char*>(&layout);
    const auto* end = reinterpret_cast<const char*>(&(layout.*member) + 1);
    return foreign.size >= static_cast<std::size_t>(end - start);
}

/// The SDK needs every member of WhittleHost up to `fail`.
inline bool isUsable(const WhittleHost& host)
{
    return hasMember(host, &WhittleHost::fail);
}

inline bool readsObjects(const WhittleHost& host)
{
    return hasMember(host, &WhittleHost::enterObject) && host.showObject && host.enterObject;
}

/// Returns null for a scheduler that lacks a member, because a thread that yields while it holds a mutex must also
/// be able to wait and release.
inline const WhittleScheduler* usableScheduler(const WhittleScheduler* scheduler)
{
    return scheduler && hasMember(*scheduler, &WhittleScheduler::released) ? scheduler : nullptr;
}

/// Stands in for a draw that the host lacks. The SDK both calls it and catches what it throws.
template <class R, class... Parameters>
R missingDraw(Parameters...)
{
    throw std::logic_error("a generator needs a member of WhittleDraws that this host lacks; use a newer Whittle");
}

/// Returns a full-size copy of a table that is too short, so that generators need not check each member.
[[gnu::cold]] inline WhittleDraws completedDraws(const WhittleDraws& shorter)
{
    WhittleDraws draws{.size = 0,
                       .self = nullptr,
                       .integer = &missingDraw,
                       .real = &missingDraw,
                       .text = &missingDraw,
                       .pick = &missingDraw,
                       .option = &missingDraw,
                       .open = &missingDraw,
                       .more = &missingDraw,
                       .name = &missingDraw,
                       .close = &missingDraw,
                       .reject = [](void*, uint32_t, int) { return 0; },
                       .accept = [](void*) {}};
    std::memcpy(&draws, &shorter, shorter.size - shorter.size % sizeof(void*));
    // A group is closed in a destructor, which must not throw. So refuse to open one that cannot be closed.
    if (!hasMember(shorter, &WhittleDraws::close)) {
        draws.option = &missingDraw;
        draws.open = &missingDraw;
    }
    return draws;
}

} // namespace whittle::detail
