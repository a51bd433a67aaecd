#pragma once

#include "core/value.hpp"
#include "spec/problems.hpp"

#include <array>
#include <map>
#include <optional>

/// A spec as it was parsed. The checker fills in names and types; the interpreter and the emitters only read.
namespace whittle::engine::spec {

enum class TypeKind : std::uint8_t { Unknown, Null, Bool, Int, Float, String, List, Optional, Object };

enum class Builtin : std::uint8_t { Sum, Len, Min, Max, Abs, Sorted, All, Any, Approx };

struct BuiltinInfo {
    std::string_view name;
    std::size_t minArguments;
    std::size_t maxArguments;
};

/// In the order of Builtin.
constexpr std::array<BuiltinInfo, 9> builtins{{{"sum", 1, 1},
                                               {"len", 1, 1},
                                               {"min", 1, SIZE_MAX},
                                               {"max", 1, SIZE_MAX},
                                               {"abs", 1, 1},
                                               {"sorted", 1, 1},
                                               {"all", 1, 1},
                                               {"any", 1, 1},
                                               {"approx", 2, 3}}};

struct Expr {
    enum class Kind : std::uint8_t {
        Literal,
        Variable,
        List,
        Field,    ///< of operands[0]
        Index,    ///< operands[0][operands[1]]
        Method,   ///< of operands[0]; the rest are its arguments
        Function, ///< of the plugin
        Builtin,
        Negate,
        Not,
        And,
        Or,
        Arithmetic, ///< `name` is the operator
        Equal,
        NotEqual,
        In,
        NotIn,
        Order,    ///< a chain such as `a <= b < c`, with one of `relations` between each two operands
        Each,     ///< `operands[1] for name in operands[0] if operands[2]`; the condition is optional
        EachFlat, ///< as Each, where operands[1] is the next `for` and the lists are joined
    };

    Kind kind = Kind::Literal;
    Location at{};
    std::string name{};
    std::vector<Expr> operands{};
    Value literal{};
    Names relations{};
    Builtin builtin = Builtin::Sum;
    /// The variable that it reads, or that Each binds.
    std::size_t slot = 0;
    /// As far as it is known before running.
    TypeKind type = TypeKind::Unknown;
    /// It may also be null.
    bool optional = false;
};

/// Holds one variable. A `let` of a name that is in use takes a new slot.
struct Slot {
    enum class Origin : std::uint8_t { Drawn, Fresh, Let, Loop };
    std::string name;
    Origin origin = Origin::Drawn;
    /// The type of a fresh instance.
    std::string type{};
};

struct Named {
    std::string name;
    Location at{};
};

struct Generator {
    enum class Kind : std::uint8_t {
        Invalid, ///< its error has been reported
        Bool,
        Int,
        Float,
        String,
        Uuid,
        Email,
        List,     ///< of parts[0]
        Optional, ///< null or parts[0]; only a plugin's field can ask for one
        Record,   ///< of the type `name`; parts[i] makes fields[i]
        Filtered, ///< parts[0] where `filter` holds, with the value in slot 0
        Reference ///< to the spec's generator `name`
    };

    Kind kind = Kind::Invalid;
    Location at{};
    std::string name{};
    /// The range of an Int; the length of a String or List.
    std::int64_t min = 0;
    std::int64_t max = 0;
    /// The range of a Float.
    double low = 0;
    double high = 0;
    std::vector<Generator> parts{};
    std::vector<Named> fields{};
    /// Set once a Record has all the fields that its plugin lets it draw.
    bool complete = false;
    Expr filter{};
    std::vector<Slot> locals{};
};

struct Statement {
    enum class Kind : std::uint8_t { Let, Call, Assert };
    Kind kind = Kind::Call;
    Location at{};
    /// As written, on one line.
    std::string text{};
    Expr value{};
    /// What a Let binds.
    std::string name{};
    std::size_t slot = 0;
};

/// A variable of a `forall`. Variable i has slot i.
struct Variable {
    std::string name;
    Location at{};
    Generator generator{};
    /// The first statement that sees it.
    std::size_t firstStatement = 0;
};

enum class Framework : std::uint8_t { Hypothesis, FastCheck, Gopter };
constexpr std::array<std::string_view, 3> frameworkNames{"hypothesis", "fast-check", "gopter"};

struct Property {
    std::string id;
    Location at;
    std::string name;
    std::string description;
    /// The text as written.
    std::string source;
    std::optional<Named> requirement;
    std::optional<Framework> framework;
    /// A generator cannot depend on a variable, so nested `forall`s flatten into one.
    std::vector<Variable> variables;
    std::vector<Statement> statements;
    std::vector<Slot> locals;
    /// The lines with a syntax error. A name in them may have been meant as a variable.
    std::string unparsed;
};

struct Requirement {
    std::string id;
    Location at;
    std::string text;
};

struct Task {
    std::string id;
    std::string title;
    std::vector<Named> properties;
    std::vector<Named> requirements;
};

struct Spec {
    std::filesystem::path file;
    std::string feature;
    std::vector<Requirement> requirements;
    std::vector<Property> properties;
    std::map<std::string, Generator> generators;
    /// Absent when there is no tasks.yaml.
    std::optional<std::vector<Task>> tasks;
    /// With an error among them the rest is incomplete: fit to show, but not to run.
    std::vector<Problem> problems;

    bool valid() const { return countOf(problems, Severity::Error) == 0; }
};

} // namespace whittle::engine::spec
