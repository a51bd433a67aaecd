#include "execute/fault_injector.hpp"

#include "core/random.hpp"
#include "execute/forked_child.hpp"

#include <whittle/abi.h>

#include <algorithm>
#include <unwind.h>

namespace whittle::engine {

namespace {

template <std::size_t Size>
void storeText(std::array<char, Size>& buffer, std::string_view text)
{
    buffer[text.copy(buffer.data(), Size - 1)] = 0;
}

/// Hashes the innermost return addresses, from `first` on, of the frames below `stackBase`.
/// One address would not do, because a wrapper or a container of the standard library allocates for many callers.
std::uint64_t hashCallers(const void* first, std::uintptr_t stackBase)
{
    struct Walk {
        std::uintptr_t first;
        std::uintptr_t stackBase;
        std::uint64_t hash = 0;
        int framesLeft = 12;
    } walk{reinterpret_cast<std::uintptr_t>(first), stackBase};
    const auto visit = [](_Unwind_Context* frame, void* data) {
        Walk& state = *static_cast<Walk*>(data);
        const std::uintptr_t address = _Unwind_GetIP(frame);
        if (state.hash == 0 && address != state.first)
            return _URC_NO_REASON;
        if (_Unwind_GetCFA(frame) > state.stackBase || state.framesLeft-- == 0)
            return _URC_END_OF_STACK;
        state.hash = mixHash(state.hash, address);
        return _URC_NO_REASON;
    };
    _Unwind_Backtrace(visit, &walk);
    return walk.hash;
}

} // namespace

FaultInjector::Armed::Armed(FaultInjector& injector, Fault fault, FaultGroups surveyed)
{
    injector.fault_ = injector.journal_.faultCount < limits::faults ? fault : Fault();
    injector.surveyed_ = surveyed;
    injector.counts_ = {};
    injector.stackBase_ = reinterpret_cast<std::uintptr_t>(this);
    armedInjector = &injector;
}

bool FaultInjector::watches(FaultGroups group) const
{
    const FaultGroups wanted = surveyed_ | groupOf(fault_.kind);
    return journal_.calling != 0 && (wanted | group) == wanted && journal_.phase == WHITTLE_PHASE_SUT &&
           inForkedChild == 0;
}

FaultKind FaultInjector::decide(const FallibleCall& call)
{
    constexpr std::size_t mostPoints = 100'000;
    const EngineScope scope;
    const bool isSurveyed = surveyed_ != FaultGroups::None;
    const std::uint32_t site = isSurveyed ? siteOf(call) : 0;
    for (std::size_t index = 1; index < counts_.size(); ++index) {
        const auto kind = static_cast<FaultKind>(index);
        if ((call.kinds & only(kind)) == 0)
            continue;
        ++counts_[index];
        if (includes(surveyed_, kind) && points.size() < mostPoints)
            points.push_back(
                {.step = journal_.stepCount, .fault = {.kind = kind, .call = counts_[index]}, .site = site});
    }
    const std::uint32_t number = counts_[static_cast<std::size_t>(fault_.kind)];
    const bool fails =
        (call.kinds & only(fault_.kind)) != 0 && (number == fault_.call || (fault_.persistent && number > fault_.call));
    if (isSurveyed && site < sites_.size())
        ++sites_[site].met;
    if (const std::uint32_t failed = fails && countsSites ? siteOf(call) : UINT32_MAX; failed < sites_.size())
        ++sites_[failed].failed;
    if (fails && faulted_ == 0)
        record(call);
    return fails ? fault_.kind : FaultKind::None;
}

std::uint32_t FaultInjector::siteOf(const FallibleCall& call)
{
    const auto [entry, isNew] = siteNumbers_.try_emplace(hashCallers(call.caller, stackBase_), siteNumbers_.size());
    if (isNew && sites_.size() < limits::faultSites)
        sites_.push_back({.function = call.function, .stack = probes.stackOfCaller()});
    return entry->second;
}

void FaultInjector::record(const FallibleCall& call)
{
    faulted_ = 1;
    Journal::FaultRecord& record = journal_.faults[std::min<std::size_t>(journal_.faultCount, limits::faults - 1)];
    record.step = journal_.stepCount;
    record.fault = fault_;
    storeText(record.function, call.function);
    const std::vector<StackFrame> stack = recordsStacks ? probes.stackOfCaller() : std::vector<StackFrame>();
    record.frameCount = static_cast<std::uint32_t>(std::min(stack.size(), record.frames.size()));
    for (std::size_t i = 0; i < record.frameCount; ++i) {
        record.frames[i].offset = stack[i].offset;
        storeText(record.frames[i].module, stack[i].module);
        storeText(record.frames[i].symbol, stack[i].function);
    }
    ++journal_.faultCount;
}

std::vector<FaultSite> FaultInjector::takeSites()
{
    std::vector<FaultSite> counted;
    for (FaultSite& site : sites_) {
        if (site.met + site.failed > 0)
            counted.push_back(site);
        site.met = site.failed = 0;
    }
    return counted;
}

} // namespace whittle::engine
