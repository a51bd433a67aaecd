#pragma once

#include "spec/tree.hpp"

#include <functional>
#include <set>

/// What the three writers of tests share.
namespace whittle::engine::spec {

struct SourceFile {
    std::string name;
    std::string content;
};

/// One framework's part of a spec.
struct Assignment {
    const Spec& spec;
    std::vector<const Property*> properties;
    /// The feature as a name in snake_case.
    std::string feature;
    /// The module under test.
    std::string module;
    /// Takes a warning wherever the test cannot mean exactly what the spec does.
    Problems& problems;
};

/// Each returns the file of tests, and throws Error when the language cannot have a module of that name.
SourceFile emitHypothesis(const Assignment& assignment);
SourceFile emitFastCheck(const Assignment& assignment);
SourceFile emitGopter(const Assignment& assignment);

/// What those tests build on, for every language: the files in resources/templates/spec.
std::vector<SourceFile> supportFiles();

/// Hands out identifiers that differ from each other and from a language's own.
class Identifiers {
public:
    /// `reserved` is separated by spaces.
    explicit Identifiers(std::string_view reserved);

    bool taken(const std::string& name) const { return taken_.contains(name); }
    std::string take(std::string wanted);
    /// One for each slot. They are free again afterwards, for the next function.
    Names forSlots(const std::vector<Slot>& locals) const;

private:
    std::set<std::string> taken_;
};

/// Source text that knows whether it needs brackets inside an operator.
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
/// `a`, `"<"`, `b`: the arguments for a chain of comparisons.
std::vector<Code> withRelations(const Expr& chain, std::span<const Code> operands);

/// A literal that reads the same in Python, TypeScript and Go.
std::string portableLiteral(std::string_view text);
/// A number or string; `words` are the language's true, false and null.
Code literalCode(const Value& value, const std::array<const char*, 3>& words);
/// A test's name from the property's id and name, in snake_case ASCII.
std::string testName(const Property& property);
/// The id, description and requirement, each line after `prefix`. No text can end the comment or direct a tool.
std::string commentFor(const Spec& spec, const Property& property, const std::string& prefix);
/// Puts `indent` after each line break.
std::string indented(std::string_view text, std::string_view indent);

} // namespace whittle::engine::spec
