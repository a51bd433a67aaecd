#pragma once

#include "core/violation.hpp"

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace whittle::engine {

/// How a call is made to fail.
enum class FaultKind : std::uint8_t { None, Allocation, NoSpace, IoError, Interrupted, ShortWrite };

/// Files store these words.
inline constexpr std::array faultKindNames{"none", "allocation", "no-space", "io-error", "interrupted", "short-write"};

/// What a user asks for. The values are bits, and are those of WHITTLE_FAULTS_* in abi.h.
enum class FaultGroups : std::uint8_t { None, Allocation, Io, All };

/// Files and the command line use these words.
inline constexpr std::array faultGroupNames{"none", "allocation", "io", "all"};

constexpr FaultGroups operator|(FaultGroups left, FaultGroups right)
{
    return static_cast<FaultGroups>(static_cast<unsigned>(left) | static_cast<unsigned>(right));
}

constexpr FaultGroups groupOf(FaultKind kind)
{
    if (kind == FaultKind::None)
        return FaultGroups::None;
    return kind == FaultKind::Allocation ? FaultGroups::Allocation : FaultGroups::Io;
}

constexpr bool includes(FaultGroups groups, FaultKind kind)
{
    return (static_cast<unsigned>(groups) & static_cast<unsigned>(groupOf(kind))) != 0;
}

/// A correct caller repeats a call that was interrupted or cut short, so those must not go on for ever.
constexpr bool canPersist(FaultKind kind)
{
    return kind == FaultKind::Allocation || kind == FaultKind::NoSpace || kind == FaultKind::IoError;
}

/// Makes one call of a step fail.
struct Fault {
    FaultKind kind = FaultKind::None;
    /// Whether the step's later calls fail too.
    bool persistent = false;
    /// It counts from 1, among the step's calls that can fail in this way.
    std::uint32_t call = 1;

    explicit operator bool() const { return kind != FaultKind::None; }
    friend bool operator==(const Fault&, const Fault&) = default;
};

/// The first call that a step's fault made fail.
struct FailedCall {
    /// The step's number, from 1.
    std::uint32_t step = 0;
    /// A name such as "malloc".
    std::string function;
    std::vector<StackFrame> stack;

    friend bool operator==(const FailedCall&, const FailedCall&) = default;
};

/// A place from which the SUT made calls that can fail.
struct FaultSite {
    std::string function;
    /// A worker gives the unresolved stack. A report keeps only the innermost frame of the user's.
    std::vector<StackFrame> stack;
    /// The calls that were met in runs with no fault, and those that were made to fail.
    std::uint64_t met = 0;
    std::uint64_t failed = 0;

    friend bool operator==(const FaultSite&, const FaultSite&) = default;
};

/// Adds the counts of `part` to those of the same sites in `total`.
void merge(std::vector<FaultSite>& total, const std::vector<FaultSite>& part);

/// Returns true if a step of the case or tape has a fault.
template <class TapeOrCase>
bool hasFaults(const TapeOrCase& input)
{
    for (const auto& step : input.steps)
        if (step.fault)
            return true;
    return false;
}

} // namespace whittle::engine
