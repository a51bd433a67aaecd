#include "core/limits.hpp"
#include "spec/run/bindings.hpp"

#include <algorithm>

/// This file has the members of Bindings that walk a whole value, including its objects' fields.
namespace whittle::engine::spec {

Datum Bindings::copy(const Datum& datum) const
{
    if (const auto* list = std::get_if<ListPtr>(&datum)) {
        std::vector<Datum> items;
        items.reserve((*list)->items.size());
        // The items of a shared list are shared too. The temporary Datum raises their use count, which forces a copy.
        for (const Datum& item : (*list)->items)
            items.push_back(list->use_count() == 1 ? copy(item) : copy(Datum(item)));
        return makeList(std::move(items));
    }
    // An object that nothing else refers to needs no copy. This also allows types that cannot be copied.
    const auto* object = std::get_if<ObjectPtr>(&datum);
    if (!object || object->use_count() == 1)
        return datum;
    const WhittleBinding* copier = (*object)->type().find(Role::Copy);
    if (!copier)
        throw EvaluationFailure{"TypeMismatch", "\"let\" takes a copy, but a " + kindText(datum) + " cannot be copied"};
    return call(*copier, {&datum, 1});
}

bool Bindings::equal(const Datum& left, const Datum& right) const
{
    return equal(left, right, 0);
}

bool Bindings::equal(const Datum& left, const Datum& right, std::size_t depth) const
{
    if (depth > 4 * limits::valueDepth)
        throw EvaluationFailure{"Overflow", "the fields of " + kindText(left) + " are nested too deep to compare"};
    if (isNumber(left) && isNumber(right))
        return order(left, right, "") == 0;
    if (std::holds_alternative<std::monostate>(left) || std::holds_alternative<std::monostate>(right))
        return left.index() == right.index();
    const auto* object = std::get_if<ObjectPtr>(&left);
    if (left.index() != right.index() || (object && &(*object)->type() != &std::get<ObjectPtr>(right)->type()))
        throw EvaluationFailure{"TypeMismatch", "cannot compare " + kindText(left) + " with " + kindText(right)};
    const auto same = [&](const Datum& a, const Datum& b) { return equal(a, b, depth + 1); };
    if (const auto* list = std::get_if<ListPtr>(&left))
        return std::ranges::equal((*list)->items, std::get<ListPtr>(right)->items, same);
    if (!object)
        return left == right;
    const BoundType& type = (*object)->type();
    if (!type.fields.empty())
        return std::ranges::all_of(type.fields, [&](const WhittleBinding* getter) {
            return same(call(*getter, {&left, 1}), call(*getter, {&right, 1}));
        });
    if (const WhittleBinding* own = type.find(Role::Equal))
        return std::get<bool>(call(*own, std::array{left, right}));
    throw EvaluationFailure{"TypeMismatch",
                            "cannot compare " + type.name + ": it has neither registered fields nor operator=="};
}

Value Bindings::toValue(const Datum& datum, std::size_t depth, std::size_t& budget) const
{
    using Extent = Value::Extent;
    if (budget > 0)
        --budget;
    const auto full = [&] { return budget == 0 || depth >= limits::valueDepth; };
    if (const auto* list = std::get_if<ListPtr>(&datum)) {
        std::vector<Value> items;
        while (items.size() < (*list)->items.size() && !full())
            items.push_back(toValue((*list)->items[items.size()], depth + 1, budget));
        const Extent extent = items.size() < (*list)->items.size() ? Extent::Truncated : Extent::Whole;
        return Value::container(Value::Kind::List, std::move(items), extent);
    }
    if (const auto* object = std::get_if<ObjectPtr>(&datum)) {
        const BoundType& type = (*object)->type();
        Fields fields;
        for (const WhittleBinding* getter : type.fields) {
            if (full())
                return Value::record(std::move(fields), Extent::Truncated);
            Field& field = fields.emplace_back(Field{std::string(getter->name.data, getter->name.size), {}});
            try {
                field.value = toValue(call(*getter, {&datum, 1}), depth + 1, budget);
            } catch (const EvaluationFailure& failure) {
                field.value = Value::textual(Value::Kind::Opaque, "its getter threw: " + failure.message);
            }
        }
        return fields.empty() ? Value::textual(Value::Kind::Opaque, type.name) : Value::record(std::move(fields));
    }
    if (const auto* text = std::get_if<std::string>(&datum))
        return Value::string(*text);
    if (const auto* real = std::get_if<double>(&datum))
        return Value::real(*real);
    if (const auto* integer = std::get_if<std::int64_t>(&datum))
        return Value::integer(*integer);
    return std::holds_alternative<bool>(datum) ? Value::boolean(std::get<bool>(datum)) : Value();
}

Value Bindings::toValue(const Datum& datum, std::size_t maxNodes) const
{
    return toValue(datum, 0, maxNodes);
}

} // namespace whittle::engine::spec
