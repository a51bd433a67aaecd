// A test with its types erased. The builders fill it in, and the instance runs it.
#pragma once

#include "assertion.hpp"
#include "state.hpp"

namespace whittle::detail {

struct CommandDefinition;
struct ExpectedThrow;

/// One use of a command: its arguments and, unless a Ref stands for it, its result.
struct Call {
    const CommandDefinition* command = nullptr;
    State* state = nullptr;
    std::vector<Slot> arguments;
    Slot ownResult;
    WhittleStep step{};
    /// Set if the command has a precondition or an argument. It is cached so that the hot loop follows no pointers.
    bool needsPreparing = true;
    /// Set if a step needs any of the rarer features. It is cached for the same reason.
    bool hasExtras = true;
    /// If the action threw as some `throws` of the command allows: which of them do, and the name of the type.
    std::vector<const ExpectedThrow*> caughtBy{};
    std::string thrown{};
    /// The flag `calling` of the host whose thread runs the action.
    volatile std::uint32_t* calling = nullptr;

    inline Slot& result();
};

using Show = void (*)(const Slot&, const Writer&);

template <class T>
void showSlot(const Slot& slot, const Writer& out)
{
    out.write(slot.as<T>());
}

template <class T>
void showMembers(const Slot& slot, const Writer& out)
{
    out.writeObject(slot.as<T>());
}

struct ArgumentDefinition {
    std::string name;
    /// Draws a value into the slot. Returns false if the generator cannot produce one.
    Callback<bool(State&, Slot&)> draw;
    Show show = nullptr;
    std::string_view type;
};

struct CheckDefinition {
    Callback<bool(State&, Call&)> holds;
    Here here;
};

struct ExpectedThrow {
    Callback<bool(State&, Call&)> applies;
    /// Returns whether the exception that is being handled has the type.
    bool (*isCurrent)() = nullptr;
    std::string type;
    Here here;
};

struct CommandDefinition {
    std::string name;
    double weight = 1;
    Callback<double(State&)> varyingWeight;
    std::vector<ArgumentDefinition> arguments;
    std::vector<Callback<bool(State&)>> statePreconditions;
    std::vector<Callback<bool(State&, Call&)>> argumentPreconditions;
    /// The callback given to `run`, `exec` or `transform`.
    Callback<void(State&, Call&)> act;
    Show showResult = nullptr;
    /// Returns whether the result is as expected. If given a CheckFailed, it describes the mismatch there.
    Callback<bool(State&, Call&, CheckFailed*)> expect;
    Callback<void(State&, Call&)> next;
    /// Works as `expect` does, and moves the model too.
    Callback<bool(State&, Call&, CheckFailed*)> accept;
    /// Fills State::resultParts.
    void (*findParts)(State&, Call&) = nullptr;
    std::vector<ExpectedThrow> expectedThrows;
    std::vector<CheckDefinition> postconditions;
    Callback<std::string(State&, Call&)> describe;
    std::uint32_t flags = 0;
    std::uint32_t thread = 0;
    Faults faults = Faults::None;
    Guarantee guarantee = Guarantee::Strong;
    Here here;
    std::string code;
};

inline Slot& Call::result()
{
    return (command->flags & WHITTLE_COMMAND_MAKES_REF) != 0 ? state->results[step.position] : ownResult;
}

struct InvariantDefinition {
    std::string name;
    Callback<bool(State&)> holds;
    Here here;
    std::string code;
    bool readsModel = false;
};

struct LabelDefinition {
    std::string name;
    Callback<bool(State&)> applies;
    double required = 0;
};

/// Makes the model or the SUT from the givens.
struct Factory {
    Callback<void(State&, const std::vector<Slot>&)> make;
    /// The types of the givens that it takes, which must be all of them or none.
    std::vector<std::string_view> takes;
};

struct TestDefinition {
    std::string name;
    std::uint32_t flags = 0;
    std::vector<ArgumentDefinition> givens;
    Factory model;
    Factory sut;
    Callback<void(State&, const Writer&)> showModel;
    Callback<void(State&, const Writer&)> showSut;
    Show showModelMembers = nullptr;
    Show showSutMembers = nullptr;
    void (*copyModel)(const Slot& from, Slot& to) = nullptr;
    bool (*sameModel)(const Slot&, const Slot&) = nullptr;
    std::vector<Callback<void()>> startups;
    std::vector<Callback<void()>> cleanups;
    std::vector<Callback<void()>> afterSteps;
    std::vector<std::unique_ptr<CommandDefinition>> commands;
    std::vector<InvariantDefinition> invariants;
    std::vector<InvariantDefinition> finalChecks;
    std::vector<LabelDefinition> labels;
    Faults faults = Faults::None;
    std::string seed;
    std::int64_t runs = -1;
    std::int64_t minCommands = -1;
    std::int64_t maxCommands = -1;
    std::string includesCode;
    std::string setupCode;
    std::string finalCheckCode;
    /// What the builders found wrong, as sentences.
    std::vector<std::string> mistakes;

    LabelDefinition& label(std::string_view labelName)
    {
        for (LabelDefinition& known : labels)
            if (known.name == labelName)
                return known;
        labels.emplace_back().name = labelName;
        return labels.back();
    }
};

} // namespace whittle::detail
