#include "core/display/text.hpp"
#include "core/error.hpp"
#include "spec/emit/emit.hpp"
#include "spec/identifiers.hpp"
#include "spec/limits.hpp"
#include "spec/read/parser.hpp"

#include <algorithm>

/// A spec does not say what Go type a method returns, so every value is an `any` and the support file uses reflection.
/// The output is laid out exactly as gofmt would lay it out.
namespace whittle::engine::spec {

namespace {

using Kind = Expr::Kind;

constexpr std::string_view goKeywords =
    "_ break case chan const continue default defer else fallthrough for func go goto "
    "if import interface map package range return select struct switch type var";
constexpr std::string_view goNames = " any bool false new nil true wt";

bool reads(const Expr& expr, std::size_t slot)
{
    return (expr.kind == Kind::Variable && expr.slot == slot) ||
           std::ranges::any_of(expr.operands, [&](const Expr& operand) { return reads(operand, slot); });
}

std::string lambda(const std::string& parameter, const std::string& result, const std::string& body)
{
    return "func(" + parameter + " any) " + result + " {\n\treturn " + indented(body, "\t") + "\n}";
}

class GoWriter {
public:
    explicit GoWriter(const EmitRequest& request) : request_(request), feature_(pascalCase(request.feature))
    {
        // Several specs may share one package, so each name includes the feature's name.
        for (const auto& named : request.spec.generators)
            generators_[named.first] = globals_.take("any" + feature_ + pascalCase(named.first));
    }

    std::string file()
    {
        if (!isName(request_.module) || Identifiers(goKeywords).taken(request_.module))
            throw Error("Go cannot have a package " + quotedForMessage(request_.module) +
                        "; name the package with --module");
        std::string out = "package " + request_.module + "\n\nimport \"testing\"\n";
        for (const auto& [name, definition] : request_.spec.generators)
            out += "\nfunc " + generators_.at(name) + "() whittleSource {\n\treturn " +
                   indented(generator(definition), "\t") + "\n}\n";
        for (const Property* property : request_.properties)
            out += "\n" + test(*property);
        return out;
    }

private:
    /// Returns the name as the package under test exports it. A name that cannot be exported stays as it is.
    static std::string exported(const std::string& name)
    {
        std::string pascal = pascalCase(name);
        return isName(pascal) ? pascal : name;
    }

    std::string generator(const Generator& g) const
    {
        const std::string range = std::to_string(g.min) + ", " + std::to_string(g.max) + ")";
        switch (g.kind) {
        case Generator::Kind::Bool:
            return "wt.Bool()";
        case Generator::Kind::Int:
            return "wt.Int(" + range;
        case Generator::Kind::Float:
            return "wt.Float(" + realText(g.low) + ", " + realText(g.high) + ")";
        case Generator::Kind::String:
            return "wt.Text(" + range;
        case Generator::Kind::Uuid:
            return "wt.UUID()";
        case Generator::Kind::Email:
            return "wt.Email()";
        case Generator::Kind::List:
            return "wt.List(" + generator(g.parts[0]) + ", " + range;
        case Generator::Kind::Optional:
            return "wt.Optional(" + generator(g.parts[0]) + ")";
        case Generator::Kind::Filtered: {
            const Names names = globals_.forSlots(g.locals);
            return "wt.Filter(" + generator(g.parts[0]) + ", " +
                   lambda(names[0], "bool", boolCode(g.filter, names).text) + ")";
        }
        case Generator::Kind::Record: {
            std::string arguments = "\nnew(" + exported(g.name) + "),";
            for (std::size_t i = 0; i < g.fields.size(); ++i)
                arguments +=
                    "\nwhittleField{" + portableLiteral(g.fields[i].name) + ", " + generator(g.parts[i]) + "},";
            return "wt.Record(" + indented(arguments, "\t") + "\n)";
        }
        default:
            return generators_.at(g.name) + "()";
        }
    }

    std::string test(const Property& property)
    {
        const Names names = globals_.forSlots(property.locals);
        Names variables;
        std::string generators;
        for (std::size_t i = 0; i < property.variables.size(); ++i) {
            variables.push_back(names[i]);
            generators += ", " + generator(property.variables[i].generator);
        }
        std::string body;
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (property.locals[i].origin == Slot::Origin::Fresh)
                body += "\n" + names[i] + " := new(" + exported(property.locals[i].type) + ")";
        }
        for (const Statement& s : property.statements) {
            body += "\n" + statement(s, names);
            const auto uses = [&](const Statement& other) { return reads(other.value, s.slot); };
            if (s.kind == Statement::Kind::Let && std::ranges::none_of(property.statements, uses))
                body += "\n_ = " + names[s.slot];
        }
        const std::string call = "wt.ForAll(t, " + std::to_string(defaults::examples) + ", func(" +
                                 joined(variables, ", ") + (variables.empty() ? "" : " any") + ") {" +
                                 indented(body, "\t") + "\n}" + generators + ")";
        // The comment goes inside the function, because gofmt would rewrite one above it.
        return "func " + tests_.take("Test" + feature_ + pascalCase(testName(property))) + "(t *testing.T) {\n" +
               commentFor(request_.spec, property, "\t// ") + "\t" + indented(call, "\t") + "\n}\n";
    }

    std::string statement(const Statement& s, const Names& names) const
    {
        if (s.kind == Statement::Kind::Assert && s.value.kind == Kind::Equal)
            return callCode("wt.AssertSame", operands(s.value, names)).text;
        const std::string value = code(s.value, names).text;
        if (s.kind == Statement::Kind::Let)
            return names[s.slot] + " := wt.Copy(" + value + ")";
        return s.kind == Statement::Kind::Assert ? "wt.Assert(" + value + ", " + portableLiteral(s.text) + ")" : value;
    }

    std::vector<Code> operands(const Expr& expr, const Names& names) const
    {
        return eachOperand(expr, [&](const Expr& operand) { return code(operand, names); });
    }

    /// Returns code whose Go type is `bool`.
    Code boolCode(const Expr& expr, const Names& names) const
    {
        constexpr std::array native{Kind::Not,      Kind::And, Kind::Or,    Kind::Equal,
                                    Kind::NotEqual, Kind::In,  Kind::NotIn, Kind::Order};
        Code value = code(expr, names);
        return std::ranges::count(native, expr.kind) > 0 ? value : callCode("wt.Truth", {&value, 1});
    }

    Code code(const Expr& expr, const Names& names) const
    {
        const std::vector<Expr>& of = expr.operands;
        switch (expr.kind) {
        case Kind::Literal:
            return literalCode(expr.literal, {"true", "false", "nil"});
        case Kind::Variable:
            return {names[expr.slot]};
        case Kind::Not:
            return {"!" + boolCode(of[0], names).operand()};
        case Kind::And:
        case Kind::Or:
            return infixCode(boolCode(of[0], names), expr.kind == Kind::And ? "&&" : "||", boolCode(of[1], names));
        case Kind::Each:
        case Kind::EachFlat: {
            const std::string& name = names[expr.slot];
            return {(expr.kind == Kind::Each ? "wt.Each(" : "wt.EachFlat(") + code(of[0], names).text + ", " +
                    (of.size() > 2 ? lambda(name, "bool", boolCode(of[2], names).text) : "nil") + ", " +
                    lambda(name, "any", code(of[1], names).text) + ")"};
        }
        default:
            return call(expr, operands(expr, names));
        }
    }

    static Code call(const Expr& expr, std::vector<Code> parts)
    {
        switch (expr.kind) {
        case Kind::List:
            return {"[]any{" + commaSeparated(parts) + "}"};
        case Kind::Field:
        case Kind::Method:
            parts.insert(parts.begin() + 1, {portableLiteral(expr.name)});
            return callCode(expr.kind == Kind::Field ? "wt.Field" : "wt.Method", parts);
        case Kind::Index:
            return callCode("wt.At", parts);
        case Kind::Function:
            parts.insert(parts.begin(), {exported(expr.name)});
            return callCode("wt.Call", parts);
        case Kind::Builtin:
            return callCode("wt." + pascalCase(expr.name), parts);
        case Kind::Negate:
            return callCode("wt.Negate", parts);
        case Kind::Equal:
        case Kind::NotEqual:
            return callCode(expr.kind == Kind::Equal ? "wt.Same" : "!wt.Same", parts);
        case Kind::In:
        case Kind::NotIn:
            return callCode(expr.kind == Kind::In ? "wt.IsIn" : "!wt.IsIn", parts);
        case Kind::Order:
            return callCode("wt.Ordered", withRelations(expr, parts));
        default:
            parts.insert(parts.begin() + 1, {portableLiteral(expr.name)});
            return callCode("wt.Compute", parts);
        }
    }

    const EmitRequest& request_;
    std::string feature_;
    Identifiers globals_{std::string(goKeywords).append(goNames)};
    Identifiers tests_{""};
    std::map<std::string, std::string> generators_;
};

} // namespace

SourceFile emitGopter(const EmitRequest& request)
{
    return {request.feature + "_properties_test.go", GoWriter(request).file()};
}

} // namespace whittle::engine::spec
