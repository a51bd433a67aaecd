#pragma once

#include "core/value.hpp"
#include "spec/problems.hpp"

#include <array>
#include <map>
#include <optional>

/// The syntax tree of a spec.yaml, with `Spec` at its root.
/// spec/read builds it and spec/check fills in its slots and types. spec/run and spec/emit only read it.
namespace whittle::engine::spec {

enum class TypeKind : std::uint8_t { Unknown, Null, Bool, Int, Float, String, List, Optional, Object };

enum class Builtin : std::uint8_t { Sum, Len, Min, Max, Abs, Sorted, All, Any, Approx };

struct BuiltinInfo {
    std::string_view name;
    std::size_t minArguments;
    std::size_t maxArguments;
};

/// The entries are in the order of `Builtin`.
constexpr std::array<BuiltinInfo, 9> builtins{{{"sum", 1, 1},
                                               {"len", 1, 1},
                                               {"min", 1, SIZE_MAX},
                                               {"max", 1, SIZE_MAX},
                                               {"abs", 1, 1},
                                               {"sorted", 1, 1},
                                               {"all", 1, 1},
                                               {"any", 1, 1},
                                               {"approx", 2, 3}}};

/// One node of an expression. `kind` decides which of the other members are used.
struct Expr {
    enum class Kind : std::uint8_t {
        Literal,
        Variable,
        List,
        Field,    ///< The field `name` of operands[0].
        Index,    ///< The element operands[0][operands[1]].
        Method,   ///< The method `name` of operands[0]. The other operands are its arguments.
        Function, ///< The plugin's function `name`.
        Builtin,
        Negate,
        Not,
        And,
        Or,
        Arithmetic, ///< `name` is the operator.
        Equal,
        NotEqual,
        In,
        NotIn,
        Order,    ///< A chain such as `a <= b < c`. One of `relations` stands between each two operands.
        Each,     ///< `operands[1] for name in operands[0] if operands[2]`. The condition is optional.
        EachFlat, ///< Like Each, but operands[1] is the next `for`, and its lists are concatenated.
    };

    Kind kind = Kind::Literal;
    Location at{};
    std::string name{};
    std::vector<Expr> operands{};
    Value literal{};
    Names relations{};
    Builtin builtin = Builtin::Sum;
    /// The slot that a Variable reads, or that an Each binds.
    std::size_t slot = 0;
    /// The type, as far as it is known before running.
    TypeKind type = TypeKind::Unknown;
    /// Whether the value may also be null.
    bool optional = false;
};

/// Describes the storage of one variable. A `let` of a name that is already in use takes a new slot.
struct Slot {
    /// A Fresh variable is an undeclared name that matches a type. It starts as a new instance of that type.
    enum class Origin : std::uint8_t { Drawn, Fresh, Let, Loop };
    std::string name;
    Origin origin = Origin::Drawn;
    /// The type of a Fresh variable.
    std::string type{};
};

/// A name and where it is written.
struct Named {
    std::string name;
    Location at{};
};

/// Describes how to generate a value. `kind` decides which of the other members are used.
struct Generator {
    enum class Kind : std::uint8_t {
        Invalid, ///< The definition has an error, which has been reported.
        Bool,
        Int,
        Float,
        String,
        Uuid,
        Email,
        List,     ///< A list of values from parts[0].
        Optional, ///< Null or a value from parts[0]. Only a plugin's field can ask for one.
        Record,   ///< An object of the type `name`. parts[i] generates fields[i].
        Filtered, ///< A value from parts[0] for which `filter` holds. The filter sees it in slot 0.
        Reference ///< A use of the spec's generator `name`.
    };

    Kind kind = Kind::Invalid;
    Location at{};
    std::string name{};
    /// The range of an Int, or the range of lengths of a String or List.
    std::int64_t min = 0;
    std::int64_t max = 0;
    /// The range of a Float.
    double low = 0;
    double high = 0;
    std::vector<Generator> parts{};
    std::vector<Named> fields{};
    /// Set once a Record has a generator for every field that its plugin allows to be generated.
    bool complete = false;
    Expr filter{};
    std::vector<Slot> locals{};
};

struct Statement {
    enum class Kind : std::uint8_t { Let, Call, Assert };
    Kind kind = Kind::Call;
    Location at{};
    /// The statement as it was written, on one line.
    std::string text{};
    Expr value{};
    /// The name and slot that a Let binds.
    std::string name{};
    std::size_t slot = 0;
};

/// A variable of a `forall`. Variable i has slot i.
struct Variable {
    std::string name;
    Location at{};
    Generator generator{};
    /// The index of the first statement that can use the variable.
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
    /// A `test_framework` that Whittle cannot generate tests for.
    std::optional<Named> otherFramework;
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
    /// This is absent if there is no tasks.yaml.
    std::optional<std::vector<Task>> tasks;
    /// If any of these is an error, the other members are incomplete. The spec can then be shown, but not run.
    std::vector<Problem> problems;

    bool valid() const { return countOf(problems, Severity::Error) == 0; }
};

} // namespace whittle::engine::spec
