#include "core/display/text.hpp"
#include "core/error.hpp"
#include "spec/emit/emit.hpp"
#include "spec/identifiers.hpp"
#include "spec/limits.hpp"
#include "spec/read/parser.hpp"

#include <sstream>

namespace whittle::engine::spec {

namespace {

using Kind = Expr::Kind;

constexpr std::string_view pythonKeywords =
    "False None True __debug__ and as assert async await break class continue def del elif else except finally for "
    "from global if import in is lambda nonlocal not or pass raise return try while with yield";
constexpr std::string_view pythonNames = " self st subject wt getattr str len min max abs sorted all any";

class PythonWriter {
public:
    explicit PythonWriter(const EmitRequest& request) : request_(request)
    {
        for (const auto& named : request.spec.generators)
            generators_[named.first] = globals_.take("any_" + snakeCase(named.first));
    }

    std::string file()
    {
        std::istringstream parts(request_.module + ".");
        for (std::string part; std::getline(parts, part, '.');) {
            if (!isName(part) || keywords_.taken(part))
                throw Error("Python cannot import " + quotedForMessage(request_.module) +
                            "; name the module with --module");
        }
        std::string out = "import unittest\n\nfrom hypothesis import HealthCheck, given, settings\n"
                          "from hypothesis import strategies as st\n\nimport " +
                          request_.module + " as subject\nimport whittle_support as wt\n\nSETTINGS = settings(\n" +
                          "    max_examples=" + std::to_string(defaults::examples) +
                          ",\n    deadline=None,\n    suppress_health_check=[\n        HealthCheck.data_too_large,\n"
                          "        HealthCheck.filter_too_much,\n        HealthCheck.large_base_example,\n"
                          "        HealthCheck.too_slow,\n    ],\n)\n";
        for (const auto& [name, definition] : request_.spec.generators)
            out +=
                "\n\ndef " + generators_.at(name) + "():\n    return " + indented(generator(definition), "    ") + "\n";
        out += "\n\nclass TestProperties(unittest.TestCase):";
        for (const Property* property : request_.properties)
            out += "\n" + test(*property);
        return out + "\n\nif __name__ == \"__main__\":\n    unittest.main()\n";
    }

private:
    /// Returns whether `name` can be written directly.
    /// Inside a class, Python would mangle a name that starts with two underscores.
    bool isPlain(const std::string& name) const { return !keywords_.taken(name) && !name.starts_with("__"); }

    std::string member(const std::string& owner, const std::string& name) const
    {
        return isPlain(name) ? owner + "." + name : "getattr(" + owner + ", " + portableLiteral(name) + ")";
    }

    std::string generator(const Generator& g) const
    {
        const std::string sizes = ", min_size=" + std::to_string(g.min) + ", max_size=" + std::to_string(g.max) + ")";
        switch (g.kind) {
        case Generator::Kind::Bool:
            return "st.booleans()";
        case Generator::Kind::Int:
            return "st.integers(" + std::to_string(g.min) + ", " + std::to_string(g.max) + ")";
        case Generator::Kind::Float:
            return "st.floats(" + realText(g.low) + ", " + realText(g.high) + ")";
        case Generator::Kind::String:
            return "st.text(wt.ALPHABET" + sizes;
        case Generator::Kind::Uuid:
            return "st.uuids(version=4).map(str)";
        case Generator::Kind::Email:
            return "st.from_regex(wt.EMAIL, fullmatch=True)";
        case Generator::Kind::List:
            return "st.lists(" + generator(g.parts[0]) + sizes;
        case Generator::Kind::Optional:
            return "st.one_of(st.none(), " + generator(g.parts[0]) + ")";
        case Generator::Kind::Filtered: {
            const Names names = globals_.forSlots(g.locals);
            return generator(g.parts[0]) + ".filter(lambda " + names[0] + ": " + code(g.filter, names).text + ")";
        }
        case Generator::Kind::Record:
            return record(g);
        default:
            return generators_.at(g.name) + "()";
        }
    }

    std::string record(const Generator& g) const
    {
        std::string arguments = "\n" + member("subject", g.name) + ",";
        for (std::size_t i = 0; i < g.fields.size(); ++i) {
            const std::string& name = g.fields[i].name;
            const std::string part = generator(g.parts[i]);
            arguments.append("\n").append(isPlain(name) ? name + "=" : "**{" + portableLiteral(name) + ": ");
            arguments.append(part).append(isPlain(name) ? "," : "},");
        }
        return "st.builds(" + indented(arguments, "    ") + "\n)";
    }

    std::string test(const Property& property)
    {
        std::vector<Slot> locals = property.locals;
        for (Slot& slot : locals)
            slot.name = (slot.name.starts_with("__") ? "v" : "") + slot.name;
        const Names names = globals_.forSlots(locals);
        Names parameters{"self"};
        Names givens;
        for (std::size_t i = 0; i < property.variables.size(); ++i) {
            parameters.push_back(names[i]);
            givens.push_back(names[i] + "=" + indented(generator(property.variables[i].generator), "    "));
        }
        std::string out = commentFor(request_.spec, property, "    # ");
        if (!givens.empty())
            out += "    @SETTINGS\n    @given(" + joined(givens, ", ") + ")\n";
        out += "    def " + tests_.take("test_" + testName(property)) + "(" + joined(parameters, ", ") + "):\n";
        for (std::size_t i = 0; i < locals.size(); ++i) {
            if (locals[i].origin == Slot::Origin::Fresh)
                out += "        " + names[i] + " = " + member("subject", locals[i].type) + "()\n";
        }
        for (const Statement& s : property.statements)
            out += "        " + statement(s, names) + "\n";
        return out;
    }

    std::string statement(const Statement& s, const Names& names) const
    {
        if (s.kind == Statement::Kind::Assert && s.value.kind == Kind::Equal)
            return callCode("wt.assert_same", operands(s.value, names)).text;
        const std::string value = code(s.value, names).text;
        if (s.kind == Statement::Kind::Let)
            return names[s.slot] + " = wt.copy(" + value + ")";
        return s.kind == Statement::Kind::Assert ? "assert " + value : value;
    }

    std::vector<Code> operands(const Expr& expr, const Names& names) const
    {
        return eachOperand(expr, [&](const Expr& operand) { return code(operand, names); });
    }

    /// Returns the element and the `for` clauses of a comprehension.
    std::pair<std::string, std::string> clauses(const Expr& expr, const Names& names) const
    {
        std::string clause = " for " + names[expr.slot] + " in " + code(expr.operands[0], names).operand();
        if (expr.operands.size() > 2)
            clause += " if " + code(expr.operands[2], names).text;
        if (expr.kind == Kind::Each)
            return {code(expr.operands[1], names).text, clause};
        const auto [element, inner] = clauses(expr.operands[1], names);
        return {element, clause + inner};
    }

    Code code(const Expr& expr, const Names& names) const
    {
        constexpr auto operation = Code::Shape::Operation;
        if (expr.kind == Kind::Each || expr.kind == Kind::EachFlat) {
            const auto [element, loops] = clauses(expr, names);
            return {"[" + element + loops + "]"};
        }
        const std::vector<Code> parts = operands(expr, names);
        switch (expr.kind) {
        case Kind::Literal:
            return literalCode(expr.literal, {"True", "False", "None"});
        case Kind::Variable:
            return {names[expr.slot]};
        case Kind::List:
            return {"[" + commaSeparated(parts) + "]"};
        case Kind::Field:
            return {member(parts[0].operand(), expr.name)};
        case Kind::Index:
            return {parts[0].operand() + "[" + parts[1].text + "]"};
        case Kind::Method:
            return callCode(member(parts[0].operand(), expr.name), std::span(parts).subspan(1));
        case Kind::Function:
            return callCode(member("subject", expr.name), parts);
        case Kind::Builtin:
            if (expr.builtin == Builtin::Sum)
                return callCode("wt.total", parts);
            return callCode(expr.builtin == Builtin::Approx ? "wt.approx" : expr.name, parts);
        case Kind::Negate:
            return {"-" + parts[0].operand(), operation};
        case Kind::Not:
            return {"not " + parts[0].operand(), operation};
        case Kind::Equal:
        case Kind::In:
            return callCode(expr.kind == Kind::Equal ? "wt.same" : "wt.is_in", parts);
        case Kind::NotEqual:
        case Kind::NotIn:
            return {"not " + callCode(expr.kind == Kind::NotEqual ? "wt.same" : "wt.is_in", parts).text, operation};
        case Kind::Order: {
            Code chain{parts[0].operand(), operation};
            for (std::size_t i = 0; i < expr.relations.size(); ++i)
                chain.text += " " + expr.relations[i] + " " + parts[i + 1].operand();
            return chain;
        }
        default:
            if (expr.name == "%" || (expr.name == "/" && expr.type != TypeKind::Float))
                return callCode(expr.name == "%" ? "wt.remainder" : "wt.divide", parts);
            return infixCode(parts[0], expr.name, parts[1]);
        }
    }

    const EmitRequest& request_;
    const Identifiers keywords_{pythonKeywords};
    Identifiers globals_{std::string(pythonKeywords).append(pythonNames)};
    Identifiers tests_{""};
    std::map<std::string, std::string> generators_;
};

} // namespace

SourceFile emitHypothesis(const EmitRequest& request)
{
    return {"test_" + request.feature + "_properties.py", PythonWriter(request).file()};
}

} // namespace whittle::engine::spec
