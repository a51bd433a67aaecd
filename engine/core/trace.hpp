#pragma once

#include "core/case.hpp"
#include "core/coverage/lines.hpp"
#include "core/interleaving.hpp"
#include "core/settings.hpp"
#include "core/violation.hpp"

#include <map>
#include <set>

namespace whittle::engine {

enum class Verdict : std::uint8_t { Passed, Failed, NotRun };

struct Check {
    /// "postcondition", an invariant's name, or "final check".
    std::string name;
    Verdict verdict = Verdict::NotRun;

    friend bool operator==(const Check&, const Check&) = default;
};

/// What one step did, and the states after it.
struct Frame {
    /// The arguments as the command received them, where they differ from those of the step.
    Fields shown;
    /// The command's own description of the step, if it gives one.
    std::string description;
    std::optional<Value> result;
    /// A state is absent if it was not captured, as happens after a crash and inside a branch.
    /// `model` is also absent if the test has no model.
    std::optional<Value> model;
    std::optional<Value> sut;
    std::vector<Check> checks;
    std::vector<std::string> labels;
    /// What the step printed. Output beyond the limit is truncated and marked.
    std::string output;
    /// For a call in a branch: when it began and returned, in ticks of one clock that all threads share.
    /// `began` is 0 for a call that never began, and `ended` for one that never returned.
    std::uint32_t began = 0;
    std::uint32_t ended = 0;
    /// The members of the model and the SUT as debug information gives them, whatever the test's own show functions
    /// say. They are read only on request.
    std::optional<Value> modelMembers{};
    std::optional<Value> sutMembers{};
    /// True if the states hold objects that only debug information can show, and it has not been read.
    bool unread = false;
    /// In an instrumented build, the lines that the step's call of the SUT and its checks ran.
    std::vector<LinesRun> ran{};

    friend bool operator==(const Frame&, const Frame&) = default;
};

/// Why a case could not be run as written.
struct Refusal {
    enum class Kind : std::uint8_t {
        Blocked, ///< a precondition is false
        Stale    ///< the test has no such command, argument or value
    };
    Kind kind = Kind::Blocked;
    /// The step's number, counted from 1. Number 0 is the starting state.
    std::uint32_t step = 0;
    /// A sentence that names the step and the cause.
    std::string message;

    friend bool operator==(const Refusal&, const Refusal&) = default;
};

/// What the check of a concurrent case found. Steps are numbered from 1, as in Violation.
struct Linearization {
    enum class Outcome : std::uint8_t { Linearizable, NotLinearizable, OutOfBudget };
    Outcome outcome = Outcome::Linearizable;
    /// The longest order of the branches' calls that the model accepts. Their frames hold the model along it.
    std::vector<std::uint32_t> order;
    /// The first call that fits nowhere in the order. It is 0 if all calls fit and the final state is wrong.
    std::uint32_t stuck = 0;
    /// What that call could have returned.
    std::vector<std::string> possible;

    friend bool operator==(const Linearization&, const Linearization&) = default;
};

/// The full record of one execution: the case, what each step did, and how it ended.
/// The window and the exports show a case from its trace.
struct Trace {
    Case input;
    /// frames[0] is the start and frames[i] belongs to input.steps[i - 1]. Steps that never ran have none,
    /// and a case read from a replay file has none at all.
    std::vector<Frame> frames;
    std::optional<Violation> violation;
    std::optional<Refusal> refusal;
    std::optional<Linearization> linearization;
    /// The SUT after the branches of a concurrent case.
    std::optional<Value> finalSut;
    /// What the threads of an instrumented build did to the memory and the locks that they share, in order.
    std::vector<ThreadEvent> interleaving{};
    std::vector<FailedCall> failedCalls{};

    bool passed() const { return !violation && !refusal; }
    /// Returns true if the linearizability check ran out of budget.
    bool undecided() const { return linearization && linearization->outcome == Linearization::Outcome::OutOfBudget; }
    friend bool operator==(const Trace&, const Trace&) = default;
};

/// Returns true if reading debug information would add to the states.
bool needsReading(const Frame& frame, Reading reading);
bool needsReading(const Trace& trace, Reading reading);

/// Returns the number of branches, which is 0 for a sequential case.
unsigned branchCount(const Case& input);

/// A name for each result that is referred to, such as "file1". Names are unique C++ identifiers.
using RefNames = std::map<StepId, std::string>;
RefNames nameReferences(const Trace& trace);

/// Returns the arguments of step `number` as the command received them. Number 0 gives the givens.
Fields shownArguments(const Trace& trace, std::size_t number);

/// Returns the steps whose result is an argument of another step.
std::set<StepId> usedResults(const Case& input);

} // namespace whittle::engine
