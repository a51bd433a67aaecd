#include "spec/read/read_generators.hpp"

#include "core/display/text.hpp"
#include "spec/limits.hpp"
#include "spec/read/generator_keys.hpp"

#include <algorithm>
#include <cmath>

namespace whittle::engine::spec {

namespace {

/// How a built-in generator is written. A Call takes arguments, and the other two are bare names.
/// A Type can also be the `type` of a definition.
enum class Form : std::uint8_t { Type, Name, Call };

struct BuiltinGenerator {
    std::string_view name;
    Generator::Kind kind;

    Form form;
    std::int64_t minLength = 0;
};

constexpr std::array<BuiltinGenerator, 10> builtinGenerators{
    {{"string", Generator::Kind::String, Form::Type},
     {"int", Generator::Kind::Int, Form::Type},
     {"float", Generator::Kind::Float, Form::Type},
     {"bool", Generator::Kind::Bool, Form::Type},
     {"non_empty_string", Generator::Kind::String, Form::Name, 1},
     {"uuid", Generator::Kind::Uuid, Form::Name},
     {"email_format", Generator::Kind::Email, Form::Name},
     {"int_range", Generator::Kind::Int, Form::Call},
     {"float_range", Generator::Kind::Float, Form::Call},
     {"list_of", Generator::Kind::List, Form::Call}}};

const BuiltinGenerator* builtinNamed(std::string_view name)
{
    const auto* const found = std::ranges::find(builtinGenerators, name, &BuiltinGenerator::name);
    return found == builtinGenerators.end() ? nullptr : found;
}

/// Returns the primitive that `type` was probably meant to be, or an empty string.
/// A lower-case name this close to a primitive's is far more likely a typo than a plugin's type.
std::string_view primitiveMeantBy(std::string_view type)
{
    constexpr std::array<std::array<std::string_view, 2>, 5> spellings{
        {{"string", "str"}, {"int", "integer"}, {"float", "double"}, {"bool", "boolean"}, {"list", "array"}}};
    for (const auto& [name, other] : spellings) {
        if (type[0] >= 'a' && type[0] <= 'z' && (type == other || isNearMiss(type, name)))
            return name;
    }
    return {};
}

/// One end of a range. Its number is Null where the spec leaves it open.
struct Bound {
    Value number{};
    Location at{};

    bool open() const { return number.kind() == Value::Kind::Null; }
    double real() const
    {
        return number.kind() == Value::Kind::Real ? number.asReal() : static_cast<double>(number.asInteger());
    }
};

std::optional<Wide> wholeNumber(const Bound& bound, Problems& problems)
{
    if (bound.open())
        return std::nullopt;
    if (bound.number.kind() == Value::Kind::Integer)
        return bound.number.asInteger();
    const double real = bound.real();
    if (real == std::trunc(real) && std::abs(real) < 0x1p63)
        return static_cast<Wide>(real);
    problems.error(bound.at, "expected a whole number of 64 bits, found " + realText(real));
    return std::nullopt;
}

/// Fills in the open ends of a range.
/// An open end lies `extent` from zero, or `extent` from the other end if that one is already so far out.
template <class Number>
std::pair<Number, Number> closeRange(std::optional<Number> low, std::optional<Number> high, Number extent)
{
    return {low.value_or(high && *high <= -extent ? *high - extent : -extent),
            high.value_or(low && *low >= extent ? *low + extent : extent)};
}

Generator withRange(Generator generator, const Bound& lower, const Bound& upper, Problems& problems)
{
    const auto refuse = [&](Location at, std::string message) {
        problems.error(at, std::move(message));
        generator.kind = Generator::Kind::Invalid;
    };
    const auto refuseEmpty = [&](const std::string& low, const std::string& high) {
        refuse(lower.open() ? upper.at : lower.at, "empty range: the minimum " + low + " is above the maximum " + high);
    };
    if (generator.kind == Generator::Kind::Float) {
        const auto real = [](const Bound& bound) { return bound.open() ? std::nullopt : std::optional(bound.real()); };
        std::tie(generator.low, generator.high) = closeRange(real(lower), real(upper), defaults::floatExtent);
        if (generator.low > generator.high)
            refuseEmpty(realText(generator.low), realText(generator.high));
        return generator;
    }

    const std::optional<Wide> low = wholeNumber(lower, problems);
    const std::optional<Wide> high = wholeNumber(upper, problems);
    auto [min, max] = closeRange<Wide>(low, high, defaults::intExtent);
    if (generator.kind != Generator::Kind::Int) {
        min = low.value_or(generator.min);
        max = high.value_or(min +
                            (generator.kind == Generator::Kind::List ? defaults::listExtent : defaults::stringExtent));
    }
    if (generator.kind != Generator::Kind::Int && (min < 0 || max < 0))
        refuse(min < 0 ? lower.at : upper.at, "a length cannot be negative");
    else if (min > max)
        refuseEmpty(integerText(min), integerText(max));
    generator.min = static_cast<std::int64_t>(std::max<Wide>(min, INT64_MIN));
    generator.max = static_cast<std::int64_t>(std::min<Wide>(max, INT64_MAX));
    return generator;
}

} // namespace

std::optional<Snippet> readSnippet(const Yaml& yaml, const Node& scalar)
{
    if (scalar.text.size() <= limits::snippetBytes)
        return yaml.snippet(scalar);
    yaml.problems().error(scalar.at,
                          "this text is longer than " + std::to_string(limits::snippetBytes >> 10U) + " KiB");
    return std::nullopt;
}

GeneratorReader::GeneratorReader(const Yaml& yaml, const Node* named) : yaml_(yaml), problems_(yaml.problems())
{
    if (named) {
        for (const NodePtr& key : named->keys)
            validNames_.push_back(key->text);
    }
    definedNames_.insert(validNames_.begin(), validNames_.end());
    for (const BuiltinGenerator& builtin : builtinGenerators)
        validNames_.emplace_back(builtin.name);
}

Generator GeneratorReader::read(const Node& node) const
{
    if (node.kind == Node::Kind::Map)
        return definition(node);
    if (node.kind != Node::Kind::Scalar) {
        problems_.error(node.at, "expected a generator: a name, an expression, or a map with \"type\" or \"base\"");
        return {};
    }
    const std::optional<Snippet> snippet = readSnippet(yaml_, node);
    const std::optional<Term> term = snippet ? parseTerm(*snippet, problems_) : std::nullopt;
    return term ? read(*term) : Generator{};
}

Generator GeneratorReader::read(const Term& term) const
{
    if (term.name.empty()) {
        problems_.error(term.at, "expected a generator, found a number");
        return {};
    }
    const bool isDefinedBySpec = definedNames_.contains(term.name);
    const BuiltinGenerator* builtin = isDefinedBySpec ? nullptr : builtinNamed(term.name);
    if (!isDefinedBySpec && !builtin) {
        problems_.unknown(term.at, "generator", term.name, validNames_);
        return {};
    }
    if (builtin && builtin->form == Form::Call)
        return call(term, builtin->kind);
    if (!term.arguments.empty())
        problems_.error(term.at, (isDefinedBySpec ? "the spec's own generator " : "") + quotedForMessage(term.name) +
                                     " takes no arguments");
    if (isDefinedBySpec)
        return {.kind = Generator::Kind::Reference, .at = term.at, .name = term.name};
    return withRange({.kind = builtin->kind, .at = term.at, .min = builtin->minLength}, {}, {}, problems_);
}

Generator GeneratorReader::call(const Term& term, Generator::Kind kind) const
{
    const Names labels = kind == Generator::Kind::List ? Names{"element", "min", "max"} : Names{"min", "max"};
    const auto misused = [&] {
        problems_.error(term.at, "write " + term.name +
                                     (kind == Generator::Kind::List ? "(GENERATOR, min=A, max=B)" : "(A, B)"));
        return Generator{};
    };
    std::vector<const Term*> given(labels.size());
    for (std::size_t i = 0; i < term.arguments.size(); ++i) {
        const Term& argument = term.arguments[i];
        std::size_t position = i;
        if (argument.label) {
            position = static_cast<std::size_t>(std::ranges::find(labels, argument.label->name) - labels.begin());
            if (position == labels.size()) {
                problems_.unknown(argument.label->at, "argument", argument.label->name, labels);
                return {};
            }
        }
        if (position >= given.size() || given[position])
            return misused();
        given[position] = &argument;
    }
    if (!given[0] || (kind != Generator::Kind::List && !given[1]))
        return misused();

    Generator generator{.kind = kind, .at = term.at};
    if (kind == Generator::Kind::List)
        generator.parts.push_back(read(*given[0]));
    const auto bound = [&](const Term* argument) {
        if (argument && !argument->name.empty())
            problems_.error(argument->at, "expected a number, found " + quotedForMessage(argument->name));
        return argument ? Bound{argument->number, argument->at} : Bound{};
    };
    return withRange(std::move(generator), bound(given[given.size() - 2]), bound(given.back()), problems_);
}

Generator GeneratorReader::definition(const Node& node) const
{
    if (node.find("base") || node.find("filter"))
        return filtered(node);
    const Node* type = yaml_.required(node, "type", "a generator with no \"base\"");
    if (!type)
        return {};
    if (type->text == "list")
        return primitive(node, Generator::Kind::List);
    const BuiltinGenerator* builtin = builtinNamed(type->text);
    return builtin && builtin->form == Form::Type ? primitive(node, builtin->kind) : record(node, *type);
}

Generator GeneratorReader::filtered(const Node& node) const
{
    const Node* base = node.find("base");
    if (!base) {
        problems_.error(node.at, "a generator with a \"filter\" needs \"base\"");
        return {};
    }
    if (const Node* constraints = node.find("constraints"))
        problems_.error(constraints->at, "a generator with a \"base\" takes a \"filter\", not \"constraints\"");
    warnOfUnknownKeys(node, {"base", "filter", "constraints"}, "a generator with a \"base\" takes only a \"filter\"",
                      problems_);
    Generator generator{.kind = Generator::Kind::Filtered, .at = node.at, .parts = {read(*base)}};
    const Node* filter = yaml_.required(node, "filter", "a generator with a \"base\"");
    const std::optional<Snippet> snippet = filter ? readSnippet(yaml_, *filter) : std::nullopt;
    std::optional<Expr> condition = snippet ? parseFilter(*snippet, problems_) : std::nullopt;
    if (!condition)
        return std::move(generator.parts[0]);
    generator.filter = std::move(*condition);
    return generator;
}

Generator GeneratorReader::record(const Node& node, const Node& type) const
{
    if (const std::string_view meant = primitiveMeantBy(type.text); !meant.empty()) {
        problems_.error(type.at, "unknown type " + quotedForMessage(type.text) + "; did you mean " +
                                     quotedForMessage(meant) + "?");
        return {};
    }
    if (!isName(type.text)) {
        problems_.error(type.at,
                        quotedForMessage(type.text) + " cannot be a type's name: use letters, digits and \"_\"");
        return {};
    }
    warnOfUnknownKeys(node, {"type", "constraints"}, "a field's generator goes under \"constraints\"", problems_);
    Generator generator{.kind = Generator::Kind::Record, .at = type.at, .name = type.text};
    const Node* constraints = yaml_.map(node, "constraints");
    for (std::size_t i = 0; constraints && i < constraints->keys.size(); ++i) {
        const Node& key = *constraints->keys[i];
        if (!isName(key.text))
            problems_.error(key.at,
                            quotedForMessage(key.text) + " cannot be a field's name: use letters, digits and \"_\"");
        generator.fields.push_back({key.text, key.at});
        generator.parts.push_back(read(*constraints->items[i]));
    }
    return generator;
}

/// The settings of a primitive may stand under `constraints` or beside `type`.
Generator GeneratorReader::primitive(const Node& node, Generator::Kind kind) const
{
    const Names keys = settingsOf(kind);
    const Node* constraints = yaml_.map(node, "constraints");
    warnOfIgnoredSettings(node, constraints, keys, problems_);
    Generator generator{.kind = kind, .at = node.at};
    if (kind == Generator::Kind::Bool)
        return generator;

    const auto mapHolding = [&](std::string_view key) -> const Node& {
        return constraints && constraints->find(key) ? *constraints : node;
    };
    if (kind == Generator::Kind::List) {
        const Node* element = mapHolding("element").find("element");
        if (!element)
            yaml_.required(node, "element", "a list");
        generator.parts.push_back(element ? read(*element) : Generator{});
    }
    const auto bound = [&](const std::string& key) {
        const Node* value = yaml_.scalar(mapHolding(key), key);
        Bound end = value ? Bound{parseNumber(value->text), value->at} : Bound{};
        if (value && end.open())
            problems_.error(value->at, quotedForMessage(key) + " must be a finite number such as 12 or 0.5, not " +
                                           quotedForMessage(value->text));
        return end;
    };
    return withRange(std::move(generator), bound(keys[0]), bound(keys[1]), problems_);
}

} // namespace whittle::engine::spec
