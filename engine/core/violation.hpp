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
    Show,
    Fixture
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

/// What tells one exception or crash from another of the same type or signal. Each part is empty if it is not known.
struct Origin {
    /// The innermost function of the user's own code on the stack. One with no symbol is named by where it starts.
    std::string function;
    /// The file name of that function's library, and the offset of the instruction in it.
    std::string library;
    std::uint64_t offset = 0;
    /// The part of an exception's message that is constant text in the program, rather than data. It has no digits.
    std::string fixedText;
    /// True if the whole message is one string literal.
    bool literalMessage = false;
    /// A stack overflow stops at an arbitrary frame, so it has no function.
    bool stackOverflow = false;
    /// True for a crash or a check on a thread that the SUT started. It can surface in any later step.
    bool otherThread = false;
    /// True if the worker had ever had a second thread.
    bool multithreaded = false;

    friend bool operator==(const Origin&, const Origin&) = default;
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
    Origin origin{};
    /// Set only on the target of shrinking, for a case that fails every time but in varying ways.
    bool standsForAny = false;

    friend bool operator==(const Violation&, const Violation&) = default;
};

/// Returns true if two violations are the same failure. Values, numbers in messages and the step are ignored.
/// A check is known by its command or invariant and its line. An exception or a crash is known by where it came from,
/// whichever command was running; if that is not known, as in a file of the first release, by its command.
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

/// The `cause` of a Timeout in which a step did not end. The others are what a scheduler saw.
/// Files store these words.
inline constexpr std::string_view hangCause = "timeout";
inline constexpr std::string_view deadlockCause = "deadlock";
inline constexpr std::string_view livelockCause = "livelock";

/// Begins the `cause` of a Crash in which the SUT ended the process itself, after a fault.
inline constexpr std::string_view gaveUpCause = "gave up";

/// The `cause` of a Crash that is ThreadSanitizer's report of a race.
inline constexpr std::string_view dataRaceCause = "data race";

/// The `where` of a violation while the branches of a concurrent case ran.
inline constexpr std::string_view concurrentCalls = "concurrent calls";

/// Returns true for a failed postcondition, invariant or final check.
inline bool isFailedCheck(const Violation& violation)
{
    return violation.kind <= ViolationKind::FinalCheck;
}

/// Returns true if a step ran until the step timeout. Each replay of such a case costs that whole time.
inline bool isHang(const Violation& violation)
{
    return violation.kind == ViolationKind::Timeout && violation.cause == hangCause;
}

/// Returns true if `violation` is present and is the same failure as `target`.
inline bool failsAs(const std::optional<Violation>& violation, const Violation& target)
{
    return violation && (target.standsForAny || sameFailure(*violation, target));
}

} // namespace whittle::engine
