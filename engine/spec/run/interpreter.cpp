#include "spec/run/interpreter.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"

#include <algorithm>

namespace whittle::engine::spec {

namespace {

using Kind = Expr::Kind;

Datum datumOf(const Value& literal)
{
    switch (literal.kind()) {
    case Value::Kind::Bool:
        return literal.asBool();
    case Value::Kind::Integer:
        return static_cast<std::int64_t>(literal.asInteger());
    case Value::Kind::Real:
        return literal.asReal();
    case Value::Kind::String:
        return literal.text();
    default:
        return {};
    }
}

bool inOrder(const Expr& chain, const std::vector<Datum>& values)
{
    for (std::size_t i = 0; i < chain.relations.size(); ++i) {
        const std::string& relation = chain.relations[i];
        const std::partial_ordering ordering = order(values[i], values[i + 1], '"' + relation + '"');
        const bool holdsStrictly = relation[0] == '<' ? ordering < 0 : ordering > 0;
        const bool allowsEqual = relation.size() == 2;
        if (!holdsStrictly && !(allowsEqual && ordering == 0))
            return false;
    }
    return true;
}

} // namespace

void Interpreter::clear()
{
    // The slots are cleared in reverse, because an object may point into one that was made before it.
    std::fill(slots_.rbegin(), slots_.rend(), Datum());
}

Datum Interpreter::evaluate(const Expr& expr)
{
    switch (expr.kind) {
    case Kind::Literal:
        return datumOf(expr.literal);
    case Kind::Variable:
        return slots_[expr.slot];
    case Kind::Method:
    case Kind::Function:
        return call(expr);
    case Kind::Each:
    case Kind::EachFlat:
        return comprehension(expr);
    case Kind::And:
    case Kind::Or:
        for (const Expr& operand : expr.operands) {
            const Datum value = evaluate(operand);
            at_ = expr.at;
            if (truthOf(value, '"' + expr.name + '"') == (expr.kind == Kind::Or))
                return value;
        }
        return expr.kind == Kind::And;
    default:
        return apply(expr, operands(expr));
    }
}

std::vector<Datum> Interpreter::operands(const Expr& expr)
{
    std::vector<Datum> values;
    values.reserve(expr.operands.size());
    for (const Expr& operand : expr.operands)
        values.push_back(evaluate(operand));
    return values;
}

Datum Interpreter::apply(const Expr& expr, std::vector<Datum> values)
{
    at_ = expr.at;
    switch (expr.kind) {
    case Kind::List:
        return makeList(std::move(values));
    case Kind::Field:
        return bindings_.call(Bindings::member(values[0], Role::Get, expr.name), values);
    case Kind::Index:
        return elementAt(values[0], values[1]);
    case Kind::Builtin:
        return callBuiltin(expr.builtin, values);
    case Kind::Negate:
        return negate(values[0]);
    case Kind::Not:
        return !truthOf(values[0], "\"not\"");
    case Kind::Arithmetic:
        return arithmetic(expr.name[0], values[0], values[1]);
    case Kind::Equal:
    case Kind::NotEqual:
        return bindings_.equal(values[0], values[1]) == (expr.kind == Kind::Equal);
    case Kind::In:
    case Kind::NotIn:
        return contains(values[1], values[0]) == (expr.kind == Kind::In);
    default:
        return inOrder(expr, values);
    }
}

bool Interpreter::contains(const Datum& container, const Datum& item) const
{
    if (const auto* text = std::get_if<std::string>(&container)) {
        if (!std::holds_alternative<std::string>(item))
            wrongType("\"in\" a string", "a string", item);
        return text->find(std::get<std::string>(item)) != std::string::npos;
    }
    return std::ranges::any_of(itemsOf(container, "\"in\"")->items,
                               [&](const Datum& other) { return bindings_.equal(item, other); });
}

Datum Interpreter::evaluateArgument(const Expr& expr, std::vector<WriteBack>& writeBacks)
{
    if (expr.kind != Kind::Field && expr.kind != Kind::Index)
        return evaluate(expr);
    const Datum owner = evaluateArgument(expr.operands[0], writeBacks);
    if (expr.kind == Kind::Index)
        return apply(expr, {owner, evaluate(expr.operands[1])});
    writeBacks.push_back({owner, &expr, apply(expr, {owner})});
    return writeBacks.back().value;
}

Datum Interpreter::call(const Expr& expr)
{
    const WhittleBinding* binding = expr.kind == Kind::Function ? &bindings_.function(expr.name) : nullptr;
    std::vector<Datum> values;
    std::vector<WriteBack> writeBacks;
    for (const Expr& operand : expr.operands) {
        const std::size_t position = values.size();
        const std::size_t before = writeBacks.size();
        values.push_back(evaluateArgument(operand, writeBacks));
        at_ = expr.at;
        if (!binding)
            binding = &Bindings::member(values[0], Role::Method, expr.name);
        const bool mayChange = position < 64 && ((binding->changes >> position) & 1U) != 0;
        if (!mayChange)
            writeBacks.resize(before);
    }
    at_ = expr.at;
    Datum result = bindings_.call(*binding, values);
    for (; !writeBacks.empty(); writeBacks.pop_back()) {
        at_ = writeBacks.back().field->at;
        bindings_.set(writeBacks.back().owner, writeBacks.back().field->name, std::move(writeBacks.back().value));
    }
    return result;
}

Datum Interpreter::comprehension(const Expr& expr)
{
    const Datum source = evaluate(expr.operands[0]);
    at_ = expr.operands[0].at;
    std::vector<Datum> results;
    for (const ListPtr list = itemsOf(source, "\"for\""); const Datum& item : list->items) {
        slots_[expr.slot] = item;
        if (expr.operands.size() > 2) {
            const Datum wanted = evaluate(expr.operands[2]);
            at_ = expr.operands[2].at;
            if (!truthOf(wanted, "\"if\""))
                continue;
        }
        Datum element = evaluate(expr.operands[1]);
        if (expr.kind == Kind::Each)
            results.push_back(std::move(element));
        else
            std::ranges::copy(std::get<ListPtr>(element)->items, std::back_inserter(results));
        at_ = expr.at;
        checkSize(results.size());
    }
    slots_[expr.slot] = {};
    return makeList(std::move(results));
}

Datum Interpreter::run(const Statement& statement)
{
    if (statement.kind == Statement::Kind::Assert) {
        check(statement);
        return {};
    }
    Datum value = evaluate(statement.value);
    if (statement.kind == Statement::Kind::Call)
        return value;
    at_ = statement.at;
    slots_[statement.slot] = bindings_.copy(value);
    return {};
}

void Interpreter::check(const Statement& statement)
{
    const Expr& condition = statement.value;
    const bool isApprox = condition.kind == Kind::Builtin && condition.builtin == Builtin::Approx;
    const bool compares = isApprox || (condition.kind >= Kind::Equal && condition.kind <= Kind::Order);
    const std::vector<Datum> sides = compares ? operands(condition) : std::vector<Datum>();
    const Datum verdict = compares ? apply(condition, sides) : evaluate(condition);
    at_ = statement.at;
    if (truthOf(verdict, "\"assert\""))
        return;

    constexpr std::size_t shownNodes = 200;
    Names texts;
    for (const Datum& side : sides)
        texts.push_back(valueText(bindings_.toValue(side, shownNodes)));
    if (condition.kind == Kind::Equal || isApprox)
        throw EvaluationFailure{.type = "",
                                .message = statement.text + ": expected " + texts[1] + ", got " + texts[0],
                                .expected = texts[1],
                                .actual = texts[0]};
    throw EvaluationFailure{"", statement.text + " does not hold" + (compares ? ": " + joined(texts, " vs ") : "")};
}

} // namespace whittle::engine::spec
