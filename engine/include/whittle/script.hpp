// Steps written by hand or exported from a failure, run once. Needs whittle::engine.
#pragma once

#include "result.hpp"

#include <cstddef>
#include <initializer_list>
#include <string_view>
#include <type_traits>

namespace whittle {

/// An argument in a script, spelled as in a replay file: an enumerator is its name in a string, a tuple is a list.
class Literal {
public:
    enum class Kind { Null, Bool, Signed, Unsigned, Real, Ref, String, List, Record };
    using Named = std::pair<std::string, Literal>;

    Literal(std::nullptr_t = nullptr) {}
    Literal(const char* value) : Literal(std::string(value)) {}
    Literal(std::string_view value) : Literal(std::string(value)) {}
    Literal(std::string value) : kind(Kind::String), text(std::move(value)) {}
    Literal(char value) : Literal(std::string(1, value)) {}
    Literal(bool value) : kind(Kind::Bool), bits(value ? 1 : 0) {}
    Literal(double value) : kind(Kind::Real), real(value) {}
    template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0>
    Literal(T value)
        : kind(std::is_signed_v<T> ? Kind::Signed : Kind::Unsigned), bits(static_cast<std::uint64_t>(+value))
    {
    }

    static Literal list(std::vector<Literal> elements);
    static Literal record(const std::vector<Named>& fields);

    Kind kind = Kind::Null;
    std::uint64_t bits = 0;
    double real = 0;
    std::string text;
    std::vector<Literal> items;
    std::vector<std::string> names;
};

/// One fixed case. Fill it in with `given`, `step` and `branch`, then call `run` or pass it to a test's `.check()`.
class Script {
public:
    struct Step {
        std::string command;
        std::vector<Literal::Named> arguments;
        unsigned thread = 0;
    };

    void given(std::string name, Literal value);
    /// Returns a reference to the step's result, to pass to a later step.
    Literal step(std::string command, std::vector<Literal::Named> arguments = {});
    /// Makes a call fail in the latest step. The arguments are those of a `fault` in a replay file.
    void fault(std::string kind, unsigned call, bool persistent = false);
    /// The steps from here on are the next branch, which runs at the same time as the other branches.
    void branch();
    /// For a marked SUT: at each of these chances to switch, counted from 0, the named branch takes over.
    void schedule(std::vector<std::pair<unsigned, unsigned>> pointsAndBranches);

    /// For an instrumented build: at this point of this step, counted from 1, `thread` takes over.
    /// With step 0, the point is one of `ownThread`. These numbers are those of a replay file.
    void switchAt(unsigned stepNumber, unsigned point, unsigned thread, unsigned ownThread = 0);

    /// Runs it against a plugin's test, in a child process, so that a crash or a hang is a failure like any other.
    /// For a test defined in this program, pass the script to that test's `.check()`.
    Result run(const std::string& plugin, const std::string& test) const;
    /// Runs it in the same way against a property of a spec.
    Result run(const std::string& plugin, const std::string& spec, const std::string& property) const;

    std::vector<Literal::Named> givens;
    std::vector<Step> steps;
    unsigned branches = 0;
    bool scheduled = false;
    std::vector<std::pair<unsigned, unsigned>> switches;
    double stepTimeoutSeconds = 5;
    /// The number of the fixed heap to run on, as in a replay file. 0 is the ordinary allocator.
    unsigned heap = 0;

    struct StepSwitch {
        unsigned step;
        unsigned point;
        unsigned thread;
        unsigned ownThread;
    };
    std::vector<StepSwitch> stepSwitches{};

    struct StepFault {
        std::size_t step;
        std::string kind;
        unsigned call;
        bool persistent;
    };
    std::vector<StepFault> faults{};
};

} // namespace whittle
