#include "core/display/text.hpp"
#include "spec/emit/emit.hpp"
#include "spec/identifiers.hpp"
#include "spec/limits.hpp"

#include <algorithm>

namespace whittle::engine::spec {

namespace {

using Kind = Expr::Kind;

constexpr std::string_view reserved =
    "arguments await break case catch class const continue debugger default delete do else enum eval export extends "
    "false finally for function if implements import in instanceof interface let new null package private protected "
    "public return static super switch this throw true try typeof undefined var void while with yield "
    "Array BigInt Math fc subject test wt";
constexpr std::int64_t maxSafeInteger = (std::int64_t{1} << 53) - 1;

/// Returns the value of an integer literal, which may be negated, if a `number` cannot hold it.
std::optional<Wide> inexactLiteral(const Expr& expr)
{
    if (expr.kind == Kind::Negate) {
        const std::optional<Wide> value = inexactLiteral(expr.operands[0]);
        return value ? std::optional(-*value) : std::nullopt;
    }
    if (expr.kind != Kind::Literal || expr.literal.kind() != Value::Kind::Integer)
        return std::nullopt;
    const Wide value = expr.literal.asInteger();
    return static_cast<Wide>(static_cast<double>(value)) == value ? std::nullopt : std::optional(value);
}

class TypeScriptWriter {
public:
    explicit TypeScriptWriter(const EmitRequest& request) : request_(request)
    {
        for (const auto& named : request.spec.generators)
            generators_[named.first] = globals_.take("any" + pascalCase(named.first));
    }

    std::string file() const
    {
        const std::string& module = request_.module;
        const bool isPath = module.find('/') != std::string::npos;
        std::string out = "import { test } from \"node:test\";\n\nimport * as fc from \"fast-check\";\n\n"
                          "import * as subject from " +
                          portableLiteral(isPath ? module : "./" + module + ".js") +
                          ";\nimport * as wt from \"./whittleSupport.js\";\n";
        for (const auto& [name, definition] : request_.spec.generators)
            out += "\nexport function " + generators_.at(name) + "() {\n  return " +
                   indented(generator(definition), "  ") + ";\n}\n";
        for (const Property* property : request_.properties)
            out += "\n" + test(*property);
        return out;
    }

private:
    std::string clampedInteger(Wide number, Location at) const
    {
        const Wide nearest = std::clamp<Wide>(number, -maxSafeInteger, maxSafeInteger);
        if (nearest != number)
            request_.problems.warn(at, "TypeScript has no exact integers past 2^53, so " + integerText(number) +
                                           " becomes " + integerText(nearest));
        return integerText(nearest);
    }

    /// Returns code that fails with an overflow.
    std::string overflow(Wide number, Location at) const
    {
        request_.problems.warn(at, "TypeScript has no exact integers past 2^53, so a test that needs " +
                                       integerText(number) + " fails with an overflow");
        return "wt.overflow(" + portableLiteral(integerText(number)) + ")";
    }

    std::string integerGenerator(const Generator& g) const
    {
        if (g.min > maxSafeInteger || g.max < -maxSafeInteger)
            return "fc.constant(0).map(() => " + overflow(g.min > 0 ? g.min : g.max, g.at) + ")";
        return "fc.integer({ min: " + clampedInteger(g.min, g.at) + ", max: " + clampedInteger(g.max, g.at) + " })";
    }

    std::string generator(const Generator& g) const
    {
        switch (g.kind) {
        case Generator::Kind::Bool:
            return "fc.boolean()";
        case Generator::Kind::Int:
            return integerGenerator(g);
        case Generator::Kind::Float:
            return "fc.double({ min: " + realText(g.low) + ", max: " + realText(g.high) + ", noNaN: true })";
        case Generator::Kind::String:
            return "wt.text(" + std::to_string(g.min) + ", " + std::to_string(g.max) + ")";
        case Generator::Kind::Uuid:
            return "fc.uuid({ version: 4 })";
        case Generator::Kind::Email:
            return "wt.email()";
        case Generator::Kind::List:
            return "wt.list(" + generator(g.parts[0]) + ", " + std::to_string(g.min) + ", " + std::to_string(g.max) +
                   ")";
        case Generator::Kind::Optional:
            return "fc.option(" + generator(g.parts[0]) + ")";
        case Generator::Kind::Filtered: {
            const Names names = globals_.forSlots(g.locals);
            const std::string place = "line " + std::to_string(g.filter.at.line) + " of the spec";
            return "wt.filter(" + generator(g.parts[0]) + ", " + portableLiteral(place) + ", (" + names[0] + ") => " +
                   code(g.filter, names).text + ")";
        }
        case Generator::Kind::Record: {
            std::string fields;
            for (std::size_t i = 0; i < g.fields.size(); ++i)
                fields += "\n" + g.fields[i].name + ": " + generator(g.parts[i]) + ",";
            return "fc.record({" + indented(fields, "  ") + "\n}).map((fields) => new subject." + g.name +
                   "(wt.copy(fields)))";
        }
        default:
            return generators_.at(g.name) + "()";
        }
    }

    std::string test(const Property& property) const
    {
        const Names names = globals_.forSlots(property.locals);
        Names variables;
        Names generators;
        for (std::size_t i = 0; i < property.variables.size(); ++i) {
            variables.push_back(names[i]);
            generators.push_back(indented(generator(property.variables[i].generator), "  "));
        }
        std::string out = commentFor(request_.spec, property, "// ") + "test(" +
                          portableLiteral(property.id + " " + property.name) + ", () => {\n  wt.forAll(" +
                          std::to_string(defaults::examples) + ", fc.tuple(" + joined(generators, ", ") + "), (" +
                          (variables.empty() ? "" : "[" + joined(variables, ", ") + "]") + ") => {\n";
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (property.locals[i].origin == Slot::Origin::Fresh)
                out += "    const " + names[i] + " = new subject." + property.locals[i].type + "();\n";
        }
        for (const Statement& s : property.statements)
            out += "    " + statement(s, names) + ";\n";
        return out + "  });\n});\n";
    }

    std::string statement(const Statement& s, const Names& names) const
    {
        if (s.kind == Statement::Kind::Assert && s.value.kind == Kind::Equal)
            return callCode("wt.assertSame", operands(s.value, names)).text;
        const std::string value =
            (s.kind == Statement::Kind::Call ? code(s.value, names) : valueOf(s.value, names)).text;
        if (s.kind == Statement::Kind::Let)
            return "const " + names[s.slot] + " = wt.copy(" + value + ")";
        return s.kind == Statement::Kind::Assert ? "wt.assert(" + value + ", " + portableLiteral(s.text) + ")" : value;
    }

    std::vector<Code> operands(const Expr& expr, const Names& names) const
    {
        return eachOperand(expr, [&](const Expr& operand) {
            // A number can be compared with a bigint, so a bound of any size is exact.
            const std::optional<Wide> bound = expr.kind == Kind::Order ? inexactLiteral(operand) : std::nullopt;
            return bound ? Code{"BigInt(" + portableLiteral(integerText(*bound)) + ")"} : valueOf(operand, names);
        });
    }

    /// Adds `!` to an optional value for the TypeScript compiler. A spec uses such a value directly, and fails on null.
    Code valueOf(const Expr& expr, const Names& names) const
    {
        return expr.optional ? Code{code(expr, names).operand() + "!"} : code(expr, names);
    }

    /// A `number` does not tell 3 from 3.0, so the types in the spec decide which division it is.
    Code arithmetic(const Expr& expr, const std::vector<Code>& parts) const
    {
        if (expr.name == "%")
            return callCode("wt.remainder", parts);
        if (expr.name == "/" && expr.type != TypeKind::Int && expr.type != TypeKind::Float) {
            request_.problems.warn(expr.at, "TypeScript will divide here as integers whenever both sides are whole; "
                                            "pass --plugin so that the types decide, or multiply one side by 1.0");
            return callCode("wt.divideByValue", parts);
        }
        if (expr.name == "/")
            return callCode(expr.type == TypeKind::Int ? "wt.quotient" : "wt.divide", parts);
        if (expr.type == TypeKind::Float || expr.type == TypeKind::String)
            return infixCode(parts[0], expr.name, parts[1]);
        if (expr.name == "+")
            return callCode("wt.add", parts);
        return callCode(expr.name == "-" ? "wt.subtract" : "wt.multiply", parts);
    }

    Code code(const Expr& expr, const Names& names) const
    {
        constexpr auto operation = Code::Shape::Operation;
        const std::vector<Code> parts = operands(expr, names);
        switch (expr.kind) {
        case Kind::Literal:
            if (const std::optional<Wide> number = inexactLiteral(expr))
                return {overflow(*number, expr.at)};
            return literalCode(expr.literal, {"true", "false", "null"});
        case Kind::Variable:
            return {names[expr.slot]};
        case Kind::List:
            return {"[" + commaSeparated(parts) + "]"};
        case Kind::Field:
            return {parts[0].operand() + "." + expr.name};
        case Kind::Index:
            return callCode("wt.at", parts);
        case Kind::Method:
            return callCode(parts[0].operand() + "." + expr.name, std::span(parts).subspan(1));
        case Kind::Function:
            return callCode("subject." + expr.name, parts);
        case Kind::Builtin:
            if ((expr.builtin == Builtin::Min || expr.builtin == Builtin::Max) && parts.size() > 1)
                return {"wt." + expr.name + "([" + commaSeparated(parts) + "])"};
            if (expr.builtin == Builtin::Sum && expr.type == TypeKind::Float)
                return callCode("wt.floatSum", parts);
            return callCode((expr.builtin == Builtin::Abs ? "Math." : "wt.") + expr.name, parts);
        case Kind::Negate:
        case Kind::Not:
            return {(expr.kind == Kind::Not ? "!" : "-") + parts[0].operand(), operation};
        case Kind::And:
        case Kind::Or:
            return infixCode(parts[0], expr.kind == Kind::And ? "&&" : "||", parts[1]);
        case Kind::Arithmetic:
            return arithmetic(expr, parts);
        case Kind::Equal:
        case Kind::NotEqual:
            return callCode(expr.kind == Kind::Equal ? "wt.same" : "!wt.same", parts);
        case Kind::In:
        case Kind::NotIn:
            return callCode(expr.kind == Kind::In ? "wt.isIn" : "!wt.isIn", parts);
        case Kind::Order:
            return parts.size() == 2 ? infixCode(parts[0], expr.name, parts[1])
                                     : callCode("wt.ordered", withRelations(expr, parts));
        default: {
            const std::string arrow = "((" + names[expr.slot] + ") => ";
            return {"Array.from(" + parts[0].text + ")" +
                    (parts.size() > 2 ? ".filter" + arrow + parts[2].text + ")" : "") +
                    (expr.kind == Kind::Each ? ".map" : ".flatMap") + arrow + parts[1].text + ")"};
        }
        }
    }

    const EmitRequest& request_;
    Identifiers globals_{reserved};
    std::map<std::string, std::string> generators_;
};

} // namespace

SourceFile emitFastCheck(const EmitRequest& request)
{
    return {request.feature + ".properties.test.ts", TypeScriptWriter(request).file()};
}

} // namespace whittle::engine::spec
