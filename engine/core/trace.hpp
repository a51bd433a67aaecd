#pragma once

#include "core/case.hpp"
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
    /// The step in its command's own words, if it has any.
    std::string description;
    std::optional<Value> result;
    /// Absent where there is no model, or the state was not captured: after a crash, or inside a branch.
    std::optional<Value> model;
    std::optional<Value> sut;
    std::vector<Check> checks;
    std::vector<std::string> labels;
    /// What was printed, cut short and marked past the limit.
    std::string output;
    /// For a call in a branch: when it began and returned, in ticks of one clock that all threads share.
    /// `began` is 0 for a call that never began, and `ended` for one that never returned.
    std::uint32_t began = 0;
    std::uint32_t ended = 0;

    friend bool operator==(const Frame&, const Frame&) = default;
};

/// Why a case could not be run as written.
struct Refusal {
    enum class Kind : std::uint8_t {
        Blocked, ///< a precondition is false
        Stale    ///< the test has no such command, argument or value
    };
    Kind kind = Kind::Blocked;
    /// From 1; 0 is the starting state.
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
    /// The first call that fits nowhere; 0 when all fit, and the final state is what is wrong.
    std::uint32_t stuck = 0;
    /// What that call could have returned.
    std::vector<std::string> possible;

    friend bool operator==(const Linearization&, const Linearization&) = default;
};

/// One execution of a case.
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

    bool passed() const { return !violation && !refusal; }
    /// The check of its branches ran out of budget.
    bool undecided() const { return linearization && linearization->outcome == Linearization::Outcome::OutOfBudget; }
    friend bool operator==(const Trace&, const Trace&) = default;
};

/// The number of branches; 0 for a sequential case.
unsigned branchCount(const Case& input);

/// A name for each result that is referred to, such as "file1". Names are unique C++ identifiers.
using RefNames = std::map<StepId, std::string>;
RefNames nameReferences(const Trace& trace);

/// The arguments of step `number` (0: the givens) as the command received them.
Fields shownArguments(const Trace& trace, std::size_t number);

/// Returns the steps whose result is an argument of another step.
std::set<StepId> usedResults(const Case& input);

} // namespace whittle::engine
