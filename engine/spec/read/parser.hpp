#pragma once

#include "spec/read/yaml.hpp"
#include "spec/tree.hpp"

/// Parses the small language inside a spec: properties, filters and generator expressions.
/// Each function reports its syntax errors and returns what it could read.
namespace whittle::engine::spec {

/// A generator expression before its names are looked up: `song`, `3`, `list_of(song, max=3)`.
struct Term {
    Location at{};
    std::string name{};
    /// Holds an Integer or a Real if `name` is empty.
    Value number{};
    std::vector<Term> arguments{};
    /// The label of a keyword argument, such as the `max` of `max=3`.
    std::optional<Named> label{};
};

/// One `variable in generator` of a `forall`.
struct Binder {
    Named variable;
    Term generator;
};

/// One logical line of a property: any number of `forall`s, then at most one statement.
struct Line {
    std::vector<Binder> binders;
    std::optional<Statement> statement;
};

/// Parses the bytes from `begin` to `end`, which must not start with a space.
std::optional<Line> parseLine(const Snippet& snippet, std::size_t begin, std::size_t end, Problems& problems);
std::optional<Expr> parseFilter(const Snippet& snippet, Problems& problems);
std::optional<Term> parseTerm(const Snippet& snippet, Problems& problems);

/// Returns an Integer that fits in 64 signed bits, or a finite Real. Returns Null for any other text.
Value parseNumber(std::string_view text);
bool isName(std::string_view text);
/// A generator's name may also hold dashes.
bool isGeneratorName(std::string_view text);
bool startsStatement(std::string_view text);

/// The parsed text of a whole property.
struct Body {
    /// Each binder is paired with the index of the first statement that can use it.
    std::vector<std::pair<Binder, std::size_t>> binders;
    std::vector<Statement> statements;
    std::string unparsed;
};

Body parseBody(const Snippet& snippet, Problems& problems);

} // namespace whittle::engine::spec
