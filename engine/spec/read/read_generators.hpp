#pragma once

#include "spec/read/parser.hpp"

#include <unordered_set>

namespace whittle::engine::spec {

/// Returns the text of a property, filter or generator expression. Reports an error if it is too long.
std::optional<Snippet> readSnippet(const Yaml& yaml, const Node& scalar);

/// Turns the YAML and expression forms of a generator into a `Generator`.
/// A generator with an error is reported, and comes back as Invalid.
class GeneratorReader {
public:
    /// `named` is the spec's map of generators, or null.
    GeneratorReader(const Yaml& yaml, const Node* named);

    /// Reads a definition that is a map, or a scalar that holds an expression.
    Generator read(const Node& node) const;
    Generator read(const Term& term) const;

private:
    Generator definition(const Node& node) const;
    Generator filtered(const Node& node) const;
    Generator record(const Node& node, const Node& type) const;
    Generator primitive(const Node& node, Generator::Kind kind) const;
    Generator call(const Term& term, Generator::Kind kind) const;

    const Yaml& yaml_;
    Problems& problems_;
    std::unordered_set<std::string> definedNames_;
    Names validNames_;
};

} // namespace whittle::engine::spec
