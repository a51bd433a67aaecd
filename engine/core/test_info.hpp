#pragma once

#include "core/coverage/site.hpp"
#include "core/fault.hpp"
#include "core/violation.hpp"

#include <algorithm>

namespace whittle::engine {

struct CommandInfo {
    std::string name;
    std::vector<std::string> arguments;
    double weight = 1;
    /// True if the weight depends on the state. `weight` is then a scale factor.
    bool varyingWeight = false;
    bool twoPhase = false;
    bool readsSut = false;
    bool makesRef = false;
    /// True if the command has an `expect` or a `post`.
    bool checked = false;
    bool hasPost = false;
    /// The place of the command's `run`, `exec` or `transform`.
    Place place;
    /// The C++ code for an exported test that does not use Whittle.
    /// In it, {name} stands for an argument, and {result} for the variable of a Ref.
    std::string code;
    /// True if the command never runs in a branch.
    bool sequential = false;
    /// The only branch in which it may run, or 0 for any.
    std::uint32_t thread = 0;
    /// True if the model cannot move until the command has run, as with `accept`.
    bool needsResult = false;
    /// True if a precondition or a generator depends on the state.
    bool readsState = false;
    /// If this is set, the command gets these faults and no others.
    std::optional<FaultGroups> faults{};

    friend bool operator==(const CommandInfo&, const CommandInfo&) = default;
};

struct InvariantInfo {
    std::string name;
    /// A C++ expression that is true while the invariant holds.
    std::string code;

    friend bool operator==(const InvariantInfo&, const InvariantInfo&) = default;
};

struct LabelInfo {
    std::string name;
    /// True if the label is a predicate on states, which the engine evaluates between steps.
    bool ofStates = false;
    /// The share of runs that must have it, from 0 to 1.
    double required = 0;

    friend bool operator==(const LabelInfo&, const LabelInfo&) = default;
};

/// Everything that a test declares, as plain data.
/// It is read from the plugin, and lets the rest of the program describe the test without running its code.
struct TestInfo {
    std::string name;
    std::vector<std::string> givens;
    std::vector<CommandInfo> commands;
    std::vector<InvariantInfo> invariants;
    std::vector<LabelInfo> labels;
    bool hasModel = false;
    bool hasFinalCheck = false;
    bool modelNeedsSut = false;
    bool copiesModel = false;
    bool comparesModels = false;
    /// True for a property, in which every case runs each command once, in order.
    bool scripted = false;
    bool verbose = false;
    std::optional<std::string> seed;
    std::optional<std::uint64_t> runs;
    std::optional<std::uint32_t> minCommands;
    std::optional<std::uint32_t> maxCommands;
    /// The next three are C++ code for an exported test that does not use Whittle.
    /// `includesCode` goes above main().
    /// `setupCode` holds the first statements of main(). In it, {name} stands for a given.
    /// `finalCheckCode` is the final check as an expression.
    std::string includesCode;
    std::string setupCode;
    std::string finalCheckCode;
    /// The first is what the test asks for. The second also needs a process that has a sanitizer.
    bool wantsLeakCheck = false;
    bool checksLeaks = false;
    /// True if some code of the plugin calls `explore` or `maximize`.
    bool hasHints = false;
    /// The modules that were built with `whittle flags coverage`.
    std::vector<InstrumentedModule> instrumented{};
    /// The paths of the modules that were built with `whittle flags threads`.
    std::vector<std::string> scheduledModules{};
    /// True if the plugin tells the host just when the user's action runs. Those of the first release do not.
    bool marksCalls = false;
    /// The faults that its two-phase commands get, beside those that the user asks for.
    FaultGroups faults = FaultGroups::None;
    /// Says why no fault can be injected into the test, in the process that loaded it. It is empty if one can.
    std::string faultObstacle{};

    friend bool operator==(const TestInfo&, const TestInfo&) = default;
};

inline constexpr std::string_view leakCause = "memory leak";

/// Returns why a replay that passes says nothing about a recorded violation, or nothing if it does.
inline std::optional<std::string> reasonItCannotRecur(const Violation& recorded, const TestInfo& test)
{
    if (recorded.cause != leakCause || test.checksLeaks)
        return std::nullopt;
    return "it is a leak, and leaks were not checked. That needs .checkLeaks() and a build with -fsanitize=address";
}

/// Returns true if the test's runs can report features, from instrumented code or from hints.
inline bool hasFeatures(const TestInfo& test)
{
    return test.hasHints || !test.instrumented.empty();
}

/// Returns the faults that the command gets in a search with these.
inline FaultGroups faultsOf(const CommandInfo& command, FaultGroups asked)
{
    return command.faults.value_or(command.twoPhase ? asked : FaultGroups::None);
}

/// Returns true if a search with these faults injects any into the test.
inline bool getsFaults(const TestInfo& test, FaultGroups asked)
{
    return std::ranges::any_of(
        test.commands, [asked](const CommandInfo& command) { return faultsOf(command, asked) != FaultGroups::None; });
}

/// Returns null if the test has no such command.
inline const CommandInfo* findCommand(const TestInfo& test, std::string_view name)
{
    const auto found = std::ranges::find(test.commands, name, &CommandInfo::name);
    return found == test.commands.end() ? nullptr : &*found;
}

} // namespace whittle::engine
