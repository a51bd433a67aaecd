#include "core/display/comparison.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

using Kind = Value::Kind;

enum class Shape : std::uint8_t { Unknown, Null, Bool, Number, Ref, Text, Items, Map, Record };

Shape shapeOf(const Value& value)
{
    if (value.extent() == Value::Extent::Truncated)
        return Shape::Unknown;
    switch (value.kind()) {
    case Kind::Null:
        return Shape::Null;
    case Kind::Bool:
        return Shape::Bool;
    case Kind::Integer:
    case Kind::Real:
        return Shape::Number;
    case Kind::Ref:
        return Shape::Ref;
    case Kind::String:
    case Kind::Symbol:
        return Shape::Text;
    case Kind::List:
    case Kind::Set:
    case Kind::Tuple:
        return Shape::Items;
    case Kind::Map:
        return Shape::Map;
    case Kind::Record:
        return Shape::Record;
    case Kind::Link:
    case Kind::Opaque:
        break;
    }
    return Shape::Unknown;
}

std::string_view bareMemberName(std::string_view name)
{
    if (name.starts_with("m_"))
        name.remove_prefix(2);
    if (name.ends_with('_'))
        name.remove_suffix(1);
    return name;
}

const Value* fieldNamedLike(const Value& record, std::string_view name)
{
    if (const Value* exact = record.field(name))
        return exact;
    for (std::size_t i = 0; i < record.names().size(); ++i)
        if (sameMemberName(record.names()[i], name))
            return &record.items()[i];
    return nullptr;
}

} // namespace

bool isCollection(const Value& value)
{
    return value.kind() == Kind::List || value.kind() == Kind::Set || value.kind() == Kind::Map;
}

bool sameMemberName(std::string_view left, std::string_view right)
{
    return bareMemberName(left) == bareMemberName(right);
}

std::size_t entryCount(const Value& value)
{
    return value.items().size() / (value.kind() == Kind::Map ? 2 : 1);
}

const Value& entryAt(const Value& value, std::size_t index)
{
    return value.items()[value.kind() == Kind::Map ? 2 * index + 1 : index];
}

const Value& keyAt(const Value& value, std::size_t index)
{
    return value.items()[value.kind() == Kind::Map ? 2 * index : index];
}

Comparison::Comparison(const Trace& trace)
{
    for (std::size_t number = 1; number < trace.frames.size() && number <= trace.input.steps.size(); ++number) {
        const std::optional<Value>& result = trace.frames[number].result;
        if (result && !result->isContainer() && shapeOf(*result) != Shape::Unknown)
            results_.emplace(trace.input.steps[number - 1].id, *result);
    }
}

const Value& Comparison::resolved(const Value& value) const
{
    const auto result = value.kind() == Kind::Ref ? results_.find(value.asRef()) : results_.end();
    return result == results_.end() ? value : result->second;
}

bool Comparison::alike(const Value& left, const Value& right) const
{
    const Shape shape = shapeOf(resolved(left));
    const Shape other = shapeOf(resolved(right));
    if (shape == Shape::Unknown || other == Shape::Unknown)
        return false;
    if (shape != other)
        return shape == Shape::Null || other == Shape::Null;
    if (shape == Shape::Record) {
        for (std::size_t i = 0; i < left.names().size(); ++i)
            if (const Value* field = fieldNamedLike(right, left.names()[i]); field && alike(left.items()[i], *field))
                return true;
        return false;
    }
    return left.items().empty() || right.items().empty() || alike(left.items()[0], right.items()[0]);
}

bool Comparison::differ(const Value& left, const Value& right, ItemOrder order) const
{
    if ((order != ItemOrder::Reversed && left == right) || !alike(left, right))
        return false;
    if (!left.isContainer() || !right.isContainer())
        return !equivalent(resolved(left), resolved(right));
    if (left.kind() == Kind::Record) {
        // A field that only one record has is not a difference.
        for (std::size_t i = 0; i < left.names().size(); ++i)
            if (const Value* field = fieldNamedLike(right, left.names()[i]); field && differ(left.items()[i], *field))
                return true;
        return false;
    }
    if (entryCount(left) != entryCount(right))
        return true;
    const std::vector<int> partners = match(left, right, order);
    for (std::size_t i = 0; i < partners.size(); ++i)
        if (partners[i] < 0 || differ(entryAt(left, i), entryAt(right, partners[i])))
            return true;
    return false;
}

std::size_t Comparison::hashOf(const Value& value) const
{
    const Value& plain = resolved(value);
    if (shapeOf(plain) == Shape::Unknown || plain.kind() == Kind::Record)
        return 0;
    if (plain.isTextual())
        return std::hash<std::string>()(plain.text());
    if (shapeOf(plain) == Shape::Number)
        return std::hash<double>()(plain.asReal());
    if (!plain.isContainer())
        return static_cast<std::size_t>(plain.asRef());
    // A sum does not depend on the order of the items.
    std::size_t sum = 0;
    for (const Value& item : plain.items())
        sum += hashOf(item);
    return sum;
}

/// Hashes a record by only those fields that can be compared between the examples `left` and `right`.
std::size_t Comparison::hashOfShared(const Value& value, const Value& left, const Value& right) const
{
    if (value.kind() != Kind::Record)
        return hashOf(value);
    std::size_t hash = 0;
    for (std::size_t i = 0; i < left.names().size(); ++i) {
        const Value* own = fieldNamedLike(value, left.names()[i]);
        const Value* other = fieldNamedLike(right, left.names()[i]);
        if (own && other && alike(left.items()[i], *other))
            hash = 31 * hash + hashOfShared(*own, left.items()[i], *other);
    }
    return hash;
}

std::vector<int> Comparison::matchKeys(const Value& from, const Value& to) const
{
    std::vector<int> partners(entryCount(from), -1);
    // Ordered containers mostly agree at both ends, which leaves little to look up.
    std::size_t first = 0;
    std::size_t fromEnd = entryCount(from);
    std::size_t toEnd = entryCount(to);
    for (; first < fromEnd && first < toEnd && keyAt(from, first) == keyAt(to, first); ++first)
        partners[first] = static_cast<int>(first);
    while (first < fromEnd && first < toEnd && keyAt(from, fromEnd - 1) == keyAt(to, toEnd - 1)) {
        --fromEnd;
        --toEnd;
        partners[fromEnd] = static_cast<int>(toEnd);
    }

    if (first == fromEnd || first == toEnd)
        return partners;

    const auto hashOfKey = [&](const Value& key) { return hashOfShared(key, keyAt(from, first), keyAt(to, first)); };
    std::unordered_multimap<std::size_t, int> unmatched(toEnd - first);
    for (std::size_t i = first; i < toEnd; ++i)
        unmatched.emplace(hashOfKey(keyAt(to, i)), static_cast<int>(i));
    for (std::size_t i = first; i < fromEnd; ++i) {
        const Value& key = keyAt(from, i);
        const std::size_t hash = hashOfKey(key);
        for (auto other = unmatched.find(hash); other != unmatched.end() && other->first == hash; ++other) {
            if (!differ(key, keyAt(to, other->second))) {
                partners[i] = other->second;
                unmatched.erase(other);
                break;
            }
        }
    }
    return partners;
}

std::vector<int> Comparison::match(const Value& from, const Value& to, ItemOrder order) const
{
    const auto either = [&](Kind kind) { return from.kind() == kind || to.kind() == kind; };
    if (either(Kind::Map) || either(Kind::Set) || (order == ItemOrder::Any && !either(Kind::Record)))
        return matchKeys(from, to);
    std::vector<int> partners(entryCount(from), -1);
    const std::size_t count = entryCount(to);
    // Of reversed lists, the longer one has its surplus at the end that leaves the outermost items agreeing.
    std::size_t last = std::max(partners.size(), count) - 1;
    if (const std::size_t shorter = std::min(partners.size(), count);
        order == ItemOrder::Reversed && shorter > 0 && !differ(entryAt(from, 0), entryAt(to, shorter - 1)) &&
        !differ(entryAt(from, shorter - 1), entryAt(to, 0)))
        last = shorter - 1;
    for (std::size_t i = 0; i < partners.size(); ++i) {
        if (from.kind() == Kind::Record) {
            if (const Value* field = fieldNamedLike(to, from.names()[i]))
                partners[i] = static_cast<int>(field - to.items().data());
        } else if (const std::size_t partner = order == ItemOrder::Reversed ? last - i : i;
                   i <= last && partner < count) {
            partners[i] = static_cast<int>(partner);
        }
    }
    return partners;
}

} // namespace whittle::engine
