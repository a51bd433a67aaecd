#pragma once

#include "core/fault.hpp"
#include "execute/journal.hpp"
#include "execute/probes.hpp"

#include <map>

namespace whittle::engine {

/// A set of FaultKinds.
using FaultKinds = std::uint8_t;

constexpr FaultKinds only(FaultKind kind)
{
    return static_cast<FaultKinds>(1U << static_cast<unsigned>(kind));
}

/// A call that can fail, as a probe describes it.
struct FallibleCall {
    /// A string literal, such as "malloc".
    const char* function = nullptr;
    FaultKinds kinds = 0;
    /// The address to which the call returns.
    const void* caller = nullptr;
};

/// A fault that a step of a case could take.
struct FaultPoint {
    /// The step's number, from 1.
    std::uint32_t step = 0;
    Fault fault;
    /// Points of one call site have the same number.
    std::uint32_t site = 0;
};

/// Decides which calls of the SUT fail. An Instance arms it for a step, and the probes then ask it about each call.
/// It counts only the calls of the thread that runs the case, while the user's action runs.
class FaultInjector {
public:
    /// `faulted` is the flag of WhittleHost.
    FaultInjector(Journal& journal, volatile std::uint32_t& faulted) : journal_(journal), faulted_(faulted) {}

    /// Arms the injector for one step while it lives.
    class Armed {
    public:
        Armed(FaultInjector& injector, Fault fault, FaultGroups surveyed);
        Armed(const Armed&) = delete;
        ~Armed() { armedInjector = nullptr; }
    };

    /// Returns whether calls are of interest just now. A probe asks this before any dear check of its own.
    bool watches(FaultGroups group) const;
    /// Returns how the call is to fail, or FaultKind::None.
    FaultKind decide(const FallibleCall& call);

    /// Returns the sites that have been counted since the last call.
    std::vector<FaultSite> takeSites();

    /// Whether the journal gets the stack of each failed call.
    bool recordsStacks = false;
    /// Whether sites are counted.
    bool countsSites = false;
    /// The points of the surveyed steps. Whoever asks for a survey clears them.
    std::vector<FaultPoint> points;

private:
    std::uint32_t siteOf(const FallibleCall& call);
    void record(const FallibleCall& call);

    Journal& journal_;
    volatile std::uint32_t& faulted_;
    Fault fault_;
    FaultGroups surveyed_ = FaultGroups::None;
    /// The step's calls so far, by kind.
    std::array<std::uint32_t, faultKindNames.size()> counts_{};
    /// An address on the stack, above all frames of the plugin.
    std::uintptr_t stackBase_ = 0;
    /// The keys are hashes of the stacks.
    std::map<std::uint64_t, std::uint32_t> siteNumbers_;
    std::vector<FaultSite> sites_;
};

} // namespace whittle::engine
