#pragma once

#include "spec/read/yaml.hpp"
#include "spec/tree.hpp"

/// Each function reports its syntax errors and returns what it could read.
namespace whittle::engine::spec {

/// A generator expression before its names are looked up: `song`, `3`, `list_of(song, max=3)`.
struct Term {
    Location at{};
    std::string name{};
    /// An Integer or Real where there is no name.
    Value number{};
    std::vector<Term> arguments{};
    /// The `max` of `max=3`.
    std::optional<Named> label{};
};

struct Binder {
    Named variable;
    Term generator;
};

/// Any number of `forall`s, then at most one statement.
struct Line {
    std::vector<Binder> binders;
    std::optional<Statement> statement;
};

/// The bytes from `begin` to `end`, which do not start with a space.
std::optional<Line> parseLine(const Snippet& snippet, std::size_t begin, std::size_t end, Problems& problems);
std::optional<Expr> parseFilter(const Snippet& snippet, Problems& problems);
std::optional<Term> parseTerm(const Snippet& snippet, Problems& problems);

/// An Integer that fits 64 bits with a sign, a finite Real, or else Null.
Value parseNumber(std::string_view text);
bool isName(std::string_view text);
/// A generator's name may also hold dashes.
bool isGeneratorName(std::string_view text);
bool startsStatement(std::string_view text);

struct Body {
    /// Each with the first statement that sees it.
    std::vector<std::pair<Binder, std::size_t>> binders;
    std::vector<Statement> statements;
    std::string unparsed;
};

Body parseBody(const Snippet& snippet, Problems& problems);

} // namespace whittle::engine::spec
