#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace whittle::engine {

enum class ViolationKind : std::uint8_t {
    Postcondition,
    Invariant,
    FinalCheck,
    Exception,
    Crash,
    Timeout,
    NotLinearizable
};

/// Says which part of the test or the SUT was running. The values are those of WHITTLE_PHASE_* in abi.h.
enum class Phase : std::uint8_t {
    Idle,
    Startup,
    MakeSut,
    MakeModel,
    Weight,
    Precondition,
    Generator,
    Sut,
    Model,
    Postcondition,
    Invariant,
    Label,
    FinalCheck,
    Destroy,
    Cleanup,
    Show
};

/// A line of the user's source; the file is empty when it is not known.
struct Place {
    std::string file;
    std::uint32_t line = 0;

    friend bool operator==(const Place&, const Place&) = default;
};

struct StackFrame {
    std::string function;
    Place place;
    std::string module;
    std::uint64_t offset = 0;

    friend bool operator==(const StackFrame&, const StackFrame&) = default;
};

/// Describes how one execution of a case went wrong: a failed check, an exception, a crash or a timeout.
/// The shrinker compares violations with sameFailure(), so that it stays on the same bug.
struct Violation {
    ViolationKind kind = ViolationKind::Postcondition;
    Phase phase = Phase::Idle;
    /// The name of the command or invariant, or else "start", "final check" or "clean-up".
    std::string where;
    /// Tells violations of one kind apart. Examples are the thrown type, "SIGSEGV", "exit(0)" and
    /// "heap-use-after-free".
    std::string cause;
    std::string message;
    /// The two sides of a failed comparison. Both are empty for other violations.
    std::string expected;
    std::string actual;
    Place place;
    /// The step, from 1, in or after which it happened; 0 is the starting state.
    std::uint32_t step = 0;
    /// The innermost frame comes first. The stack is filled in only when the case is traced.
    std::vector<StackFrame> stack;

    friend bool operator==(const Violation&, const Violation&) = default;
};

/// Returns true if two violations are the same failure. The values and the step number are ignored.
bool sameFailure(const Violation& left, const Violation& right);

/// Returns true if only the test's own code, and none of the SUT's, runs in this phase.
bool isTestCode(Phase phase);

/// These convert to and from the names used in files, such as "final-check" and "generator".
std::string_view nameOf(ViolationKind kind);
std::string_view nameOf(Phase phase);
std::optional<ViolationKind> violationKindNamed(std::string_view name);
std::optional<Phase> phaseNamed(std::string_view name);

/// Returns false for the empty violation of a hand-typed replay file, which says only what to run.
bool isRecorded(const Violation& violation);

/// The `cause` of a Timeout in which a step did not end. The other cause of a Timeout is a deadlock that the scheduler
/// saw. Files store these words.
inline constexpr std::string_view hangCause = "timeout";
inline constexpr std::string_view deadlockCause = "deadlock";

/// Returns true if a step ran until the step timeout. Each replay of such a case costs that whole time.
inline bool isHang(const Violation& violation)
{
    return violation.kind == ViolationKind::Timeout && violation.cause == hangCause;
}

/// Returns true if `violation` is present and is the same failure as `target`.
inline bool failsAs(const std::optional<Violation>& violation, const Violation& target)
{
    return violation && sameFailure(*violation, target);
}

} // namespace whittle::engine
