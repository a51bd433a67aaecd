#pragma once

#include "core/value.hpp"

#include <whittle/abi.h>

namespace whittle::engine {

/// What the threads of the branches tell a scheduler that lets them take turns. Branches count from 0.
/// MarkScheduler switches at the SUT's marks, and EventScheduler at what instrumented code does.
class BranchScheduler {
public:
    /// The flags of the branch's WhittleHost.
    struct Flags {
        const volatile std::uint32_t* phase = nullptr;
        const volatile std::uint32_t* calling = nullptr;
    };

    BranchScheduler() = default;
    BranchScheduler(const BranchScheduler&) = delete;
    virtual ~BranchScheduler() = default;

    /// Returns the table for the SUT's marks, or null if they are to do nothing.
    virtual const WhittleScheduler* tableFor(std::size_t branch) const = 0;
    /// Returns when it is this branch's turn.
    virtual void enter(std::size_t branch, Flags flags) = 0;
    /// `position` counts the calls of the branch from 0, and `number` the steps of the case from 1.
    virtual void beforeCall(std::size_t branch, std::size_t position, StepId id, std::uint32_t number) = 0;
    virtual void leave(std::size_t branch) = 0;
};

} // namespace whittle::engine
