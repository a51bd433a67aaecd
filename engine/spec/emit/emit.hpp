#pragma once

#include "spec/tree.hpp"

#include <functional>
#include <set>

/// Declares the three emitters, which turn a spec into test source code, and the helpers that they share.
namespace whittle::engine::spec {

struct SourceFile {
    std::string name;
    std::string content;
};

/// The input of an emitter: the properties of a spec that one framework is to test.
struct EmitRequest {
    const Spec& spec;
    std::vector<const Property*> properties;
    /// The feature as a name in snake_case.
    std::string feature;
    /// The module under test.
    std::string module;
    /// Receives a warning wherever the generated test cannot mean exactly what the spec does.
    Problems& problems;
};

/// Each returns the file of tests, and throws Error when the language cannot have a module of that name.
SourceFile emitHypothesis(const EmitRequest& request);
SourceFile emitFastCheck(const EmitRequest& request);
SourceFile emitGopter(const EmitRequest& request);

/// Returns the support files that generated tests use, for every language. They come from resources/templates/spec.
std::vector<SourceFile> supportFiles();

/// Hands out identifiers that differ from each other and from a language's reserved words.
class Identifiers {
public:
    /// `reserved` is a list of words separated by spaces.
    explicit Identifiers(std::string_view reserved);

    bool taken(const std::string& name) const { return taken_.contains(name); }
    /// Reserves and returns `wanted`, with a number added if it is already taken.
    std::string take(std::string wanted);
    /// Returns a name for each slot. The names are not reserved, so the next function can use them again.
    Names forSlots(const std::vector<Slot>& locals) const;

private:
    std::set<std::string> taken_;
};

/// The source text of an expression. `operand` adds the brackets that it needs inside another operation.
struct Code {
    enum class Shape : std::uint8_t { Atom, Operation };
    std::string text;
    Shape shape = Shape::Atom;

    std::string operand() const { return shape == Shape::Atom ? text : "(" + text + ")"; }
};

std::vector<Code> eachOperand(const Expr& expr, const std::function<Code(const Expr&)>& codeOf);
Code callCode(const std::string& function, std::span<const Code> arguments);
Code infixCode(const Code& left, const std::string& sign, const Code& right);
std::string commaSeparated(std::span<const Code> parts);
/// Returns the arguments for a chain of comparisons, such as `a`, `"<"`, `b`.
std::vector<Code> withRelations(const Expr& chain, std::span<const Code> operands);

/// Returns a string literal that means the same in Python, TypeScript and Go.
std::string portableLiteral(std::string_view text);
/// Returns the code for a literal. `words` are the language's true, false and null.
Code literalCode(const Value& value, const std::array<const char*, 3>& words);
/// Makes a test's name from the property's id and name, in snake_case ASCII.
std::string testName(const Property& property);
/// Returns a comment with the property's id, description and requirement. Each line starts with `prefix`.
/// The text is escaped and labelled, so that it cannot end the comment or act as a directive to a tool.
std::string commentFor(const Spec& spec, const Property& property, const std::string& prefix);
/// Puts `indent` after each line break.
std::string indented(std::string_view text, std::string_view indent);

} // namespace whittle::engine::spec
