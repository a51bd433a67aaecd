#pragma once

#include "core/violation.hpp"

#include <algorithm>

namespace whittle::engine {

struct CommandInfo {
    std::string name;
    std::vector<std::string> arguments;
    double weight = 1;
    /// The weight depends on the state; `weight` then scales it.
    bool varyingWeight = false;
    bool twoPhase = false;
    bool readsSut = false;
    bool makesRef = false;
    /// Has `expect` or `post`.
    bool checked = false;
    /// Of its `run`, `exec` or `transform`.
    Place place;
    /// C++ for an export with no Whittle: {name} stands for an argument, {result} for the variable of a Ref.
    std::string code;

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
    bool ofStates = false;
    /// The share of runs that must have it, from 0 to 1.
    double required = 0;

    friend bool operator==(const LabelInfo&, const LabelInfo&) = default;
};

/// All that a test declares.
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
    /// A property: every case is each command once, in order.
    bool scripted = false;
    bool verbose = false;
    std::optional<std::string> seed;
    std::optional<std::uint64_t> runs;
    std::optional<std::uint32_t> minCommands;
    std::optional<std::uint32_t> maxCommands;
    /// For an export with no Whittle: what goes above main(), the statements that start it (where {name}
    /// stands for a given), and the final check as an expression.
    std::string includesCode;
    std::string setupCode;
    std::string finalCheckCode;

    friend bool operator==(const TestInfo&, const TestInfo&) = default;
};

/// Null if the test has no such command.
inline const CommandInfo* findCommand(const TestInfo& test, std::string_view name)
{
    const auto found = std::ranges::find(test.commands, name, &CommandInfo::name);
    return found == test.commands.end() ? nullptr : &*found;
}

} // namespace whittle::engine
