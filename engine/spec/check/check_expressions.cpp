#include "core/display/text.hpp"
#include "spec/check/check.hpp"
#include "spec/identifiers.hpp"

#include <algorithm>
#include <unordered_map>

namespace whittle::engine::spec {

namespace {

using Kind = Expr::Kind;
using Origin = Slot::Origin;

Type elementOf(const Type& sequence)
{
    if (sequence.kind == TypeKind::String)
        return sequence;
    return sequence.kind == TypeKind::List ? *sequence.element : Type{};
}

/// Returns the type that all of `types` share, or Unknown.
Type commonType(const std::vector<Type>& types)
{
    const bool alike =
        std::ranges::all_of(types, [&](const Type& type) { return typeText(type) == typeText(types.front()); });
    return alike && !types.empty() ? types.front() : Type{};
}

Type literalType(const Value& value)
{
    switch (value.kind()) {
    case Value::Kind::Bool:
        return {TypeKind::Bool};
    case Value::Kind::Integer:
        return {TypeKind::Int};
    case Value::Kind::Real:
        return {TypeKind::Float};
    case Value::Kind::String:
        return {TypeKind::String};
    default:
        return {TypeKind::Null};
    }
}

/// Resolves the expressions of one property or filter. Types that do not match are left for the run to report.
class Scope {
public:
    Scope(std::vector<Slot>& locals, CheckContext& context, std::string_view unparsed)
        : slots_(locals), context_(context), problems_(context.problems), unparsed_(unparsed)
    {
    }

    std::size_t addSlot(Slot slot, Type type)
    {
        slots_.push_back(std::move(slot));
        types_.push_back(std::move(type));
        return slots_.size() - 1;
    }
    void makeVisible(std::size_t slot) { visible_[slots_[slot].name].push_back(slot); }
    /// Reserves slot 0 for the value of a filter. The first free name is bound to it.
    void expectValue(Type type)
    {
        addSlot({}, std::move(type));
        inFilter_ = true;
    }

    Type resolve(Expr& expr, const Expr* parent = nullptr)
    {
        Type type = infer(expr, parent);
        expr.optional = type.kind == TypeKind::Optional;
        if (expr.optional)
            type = Type(*type.element);
        expr.type = type.kind;
        return type;
    }

private:
    Type infer(Expr& expr, const Expr* parent)
    {
        if (expr.kind == Kind::Each || expr.kind == Kind::EachFlat)
            return comprehension(expr);
        std::vector<Type> operands;
        operands.reserve(expr.operands.size());
        for (Expr& operand : expr.operands)
            operands.push_back(resolve(operand, &expr));
        switch (expr.kind) {
        case Kind::Literal:
            return literalType(expr.literal);
        case Kind::Variable:
            return variable(expr, parent);
        case Kind::List:
            return listOf(commonType(operands));
        case Kind::Field:
        case Kind::Method:
            return member(expr, operands[0]);
        case Kind::Index:
            return elementOf(operands[0]);
        case Kind::Function:
            return function(expr);
        case Kind::Builtin:
            return builtin(expr, operands);
        case Kind::Negate:
            return operands[0];
        case Kind::Arithmetic:
            if (operands[0].kind == TypeKind::Float || operands[1].kind == TypeKind::Float)
                return {TypeKind::Float};
            return commonType(operands);
        default:
            return {TypeKind::Bool};
        }
    }

    Type comprehension(Expr& expr)
    {
        Type element = elementOf(resolve(expr.operands[0], &expr));
        expr.slot = addSlot({expr.name, Origin::Loop}, std::move(element));
        makeVisible(expr.slot);
        if (expr.operands.size() > 2)
            resolve(expr.operands[2], &expr);
        Type resultType = resolve(expr.operands[1], &expr);
        visible_[expr.name].pop_back();
        return expr.kind == Kind::Each ? listOf(std::move(resultType)) : resultType;
    }

    Type variable(Expr& expr, const Expr* parent)
    {
        if (visible_[expr.name].empty() && !bindFreeName(expr, parent))
            return {};
        expr.slot = visible_[expr.name].back();
        return types_[expr.slot];
    }

    /// Binds an undeclared name to the value of a filter, or to a new instance of the type that it spells.
    /// Returns false if it can be neither.
    bool bindFreeName(const Expr& expr, const Expr* parent)
    {
        if (inFilter_ && slots_[0].name.empty()) {
            slots_[0].name = expr.name;
            makeVisible(0);
            return true;
        }
        if (inFilter_) {
            problems_.error(expr.at, "a filter has one free name, its value; this one has " +
                                         quotedForMessage(slots_[0].name) + " and " + quotedForMessage(expr.name));
            return false;
        }
        const Catalog* catalog = context_.catalog;
        const auto matchingType = context_.types.find(normalizedName(expr.name));
        if (matchingType != context_.types.end()) {
            const std::string& type = matchingType->second;
            if (catalog && catalog->hasType(type) && !catalog->find(Role::Create, type))
                problems_.error(expr.at, "the plugin has no way to make a " + quotedForMessage(type));
            return bindFresh(expr.name, type);
        }
        if (unparsed_.find(expr.name) != std::string_view::npos)
            return false;

        const Names valid = validNames();
        const bool usedAsObject =
            parent && (parent->kind == Kind::Field || parent->kind == Kind::Method || parent->kind == Kind::Function);
        const bool looksLikeTypo =
            std::ranges::any_of(valid, [&](const auto& name) { return isNearMiss(expr.name, name); });
        if (catalog || !usedAsObject || looksLikeTypo) {
            problems_.unknown(expr.at, "variable", expr.name, valid);
            return false;
        }
        problems_.warnWithoutPlugin(
            expr.at, "unknown variable " + quotedForMessage(expr.name) + ", unless the plugin has a type " +
                         quotedForMessage(pascalCase(expr.name)) + problems_.nearest(expr.name, valid));
        return bindFresh(expr.name, pascalCase(expr.name));
    }

    bool bindFresh(const std::string& name, const std::string& type)
    {
        makeVisible(addSlot({name, Origin::Fresh, type}, {TypeKind::Object, type}));
        return true;
    }

    Names validNames() const
    {
        Names names;
        if (!problems_.stillSuggests())
            return names;
        for (const Slot& slot : slots_) {
            const auto found = visible_.find(slot.name);
            if (found != visible_.end() && !found->second.empty())
                names.push_back(slot.name);
        }
        for (const auto& type : context_.types)
            names.push_back(snakeCase(type.second));
        return names;
    }

    Type member(const Expr& expr, const Type& owner)
    {
        const bool isField = expr.kind == Kind::Field;
        const std::string what = isField ? "field" : "method";
        if (owner.kind != TypeKind::Object && owner.kind != TypeKind::Unknown) {
            problems_.error(expr.at, "a value of type " + typeText(owner) + " has no " + what + " " +
                                         quotedForMessage(expr.name));
            return {};
        }
        const Catalog* catalog = context_.catalog;
        if (!catalog)
            return isField ? constrainedField(expr, owner) : needsPlugin(expr, what);
        if (!catalog->hasType(owner.name))
            return {};
        const Role role = isField ? Role::Get : Role::Method;
        if (const Signature* signature = catalog->find(role, owner.name, expr.name))
            return checkCall(expr, *signature);
        if (catalog->find(isField ? Role::Method : Role::Get, owner.name, expr.name))
            problems_.error(expr.at, quotedForMessage(expr.name) + " of " + owner.name +
                                         (isField ? " is a method; add \"()\"" : " is a field; remove \"()\""));
        else
            problems_.unknown(expr.at, owner.name + " " + what, expr.name, catalog->namesOf(role, owner.name));
        return {};
    }

    Type constrainedField(const Expr& expr, const Type& owner)
    {
        if (const auto record = context_.records.find(owner.name); record != context_.records.end()) {
            if (const auto field = record->second.find(expr.name); field != record->second.end())
                return field->second;
        }
        return needsPlugin(expr, "field");
    }

    Type needsPlugin(const Expr& expr, std::string_view what)
    {
        context_.needsPlugin(expr.at, what, expr.name);
        return {};
    }

    Type function(const Expr& expr)
    {
        const Catalog* catalog = context_.catalog;
        if (!catalog)
            return needsPlugin(expr, "function");
        if (const Signature* signature = catalog->find(Role::Function, "", expr.name))
            return checkCall(expr, *signature);
        Names valid = catalog->namesOf(Role::Function, "");
        for (const BuiltinInfo& info : builtins)
            valid.emplace_back(info.name);
        problems_.unknown(expr.at, "function", expr.name, valid);
        return {};
    }

    Type checkCall(const Expr& expr, const Signature& signature)
    {
        const std::size_t self = expr.kind == Kind::Function ? 0 : 1;
        checkArgumentCount(expr, expr.operands.size() - self, signature.parameters.size() - self,
                           signature.parameters.size() - self);
        return signature.result;
    }

    bool checkArgumentCount(const Expr& expr, std::size_t given, std::size_t min, std::size_t max)
    {
        if (given >= min && given <= max)
            return true;
        std::string wanted = counted(given < min ? min : max, "argument");
        if (min != max)
            wanted.insert(0, given < min ? "at least " : "at most ");
        problems_.error(expr.at,
                        quotedForMessage(expr.name) + " takes " + wanted + ", but is given " + std::to_string(given));
        return false;
    }

    Type builtin(const Expr& expr, const std::vector<Type>& operands)
    {
        const BuiltinInfo& info = builtins.at(static_cast<std::size_t>(expr.builtin));
        if (!checkArgumentCount(expr, operands.size(), info.minArguments, info.maxArguments))
            return {};
        switch (expr.builtin) {
        case Builtin::Len:
            return {TypeKind::Int};
        case Builtin::Sum:
        case Builtin::Min:
        case Builtin::Max:
            return operands.size() == 1 ? elementOf(operands[0]) : commonType(operands);
        case Builtin::Abs:
            return operands[0];
        case Builtin::Sorted:
            return listOf(elementOf(operands[0]));
        default:
            return {TypeKind::Bool};
        }
    }

    std::vector<Slot>& slots_;
    CheckContext& context_;
    Problems& problems_;
    std::string_view unparsed_;
    std::vector<Type> types_;
    /// Holds the slots of each name, with the innermost last.
    std::unordered_map<std::string, std::vector<std::size_t>> visible_;
    bool inFilter_ = false;
};

} // namespace

void checkFilter(Generator& generator, const Type& value, CheckContext& context)
{
    Scope scope(generator.locals, context, {});
    scope.expectValue(value);
    scope.resolve(generator.filter);
    if (generator.locals[0].name.empty())
        context.problems.error(generator.filter.at, "this filter never names its value; write it as in \"x > 0\"");
}

void checkStatements(Property& property, const std::vector<Type>& types, CheckContext& context)
{
    Scope scope(property.locals, context, property.unparsed);
    for (std::size_t i = 0; i < types.size(); ++i)
        scope.addSlot({property.variables[i].name, Origin::Drawn}, types[i]);
    std::size_t visibleCount = 0;
    for (std::size_t i = 0; i < property.statements.size(); ++i) {
        while (visibleCount < types.size() && property.variables[visibleCount].firstStatement <= i)
            scope.makeVisible(visibleCount++);
        Statement& statement = property.statements[i];
        Type type = scope.resolve(statement.value);
        if (statement.kind == Statement::Kind::Let) {
            statement.slot = scope.addSlot({statement.name, Origin::Let}, std::move(type));
            scope.makeVisible(statement.slot);
        }
    }
}

} // namespace whittle::engine::spec
