#include "core/value.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace whittle::engine {

struct Value::Data {
    std::string text{};
    std::vector<Value> items{};
    std::vector<std::string> names{};
};

Value Value::boolean(bool value)
{
    Value result;
    result.kind_ = Kind::Bool;
    result.bits_ = value ? 1 : 0;
    return result;
}

Value Value::integer(Wide value)
{
    Value result;
    result.kind_ = Kind::Integer;
    result.negative_ = value < 0;
    result.bits_ = static_cast<std::uint64_t>(value);
    return result;
}

Value Value::real(double value)
{
    Value result;
    result.kind_ = Kind::Real;
    result.bits_ = std::bit_cast<std::uint64_t>(std::isnan(value) ? std::numeric_limits<double>::quiet_NaN() : value);
    return result;
}

Value Value::ref(StepId maker)
{
    Value result;
    result.kind_ = Kind::Ref;
    result.bits_ = static_cast<std::uint64_t>(maker);
    return result;
}

Value Value::record(std::vector<Field> fields, Extent extent)
{
    Data data;
    for (Field& field : fields) {
        data.names.push_back(std::move(field.name));
        data.items.push_back(std::move(field.value));
    }
    Value result;
    result.kind_ = Kind::Record;
    result.extent_ = extent;
    result.data_ = std::make_shared<const Data>(std::move(data));
    return result;
}

Value Value::textual(Kind kind, std::string bytes, Extent extent)
{
    Value result;
    result.kind_ = kind;
    result.extent_ = extent;
    result.data_ = std::make_shared<const Data>(Data{.text = std::move(bytes)});
    return result;
}

Value Value::container(Kind kind, std::vector<Value> items, Extent extent)
{
    if (kind == Kind::Map && items.size() % 2 != 0)
        items.emplace_back();
    Value result;
    result.kind_ = kind;
    result.extent_ = extent;
    result.data_ = std::make_shared<const Data>(Data{.items = std::move(items)});
    return result;
}

double Value::asReal() const
{
    return kind_ == Kind::Integer ? static_cast<double>(asInteger()) : std::bit_cast<double>(bits_);
}

const std::string& Value::text() const
{
    static const std::string none;
    return data_ ? data_->text : none;
}

std::span<const Value> Value::items() const
{
    return data_ ? std::span<const Value>(data_->items) : std::span<const Value>();
}

std::span<const std::string> Value::names() const
{
    return data_ ? std::span<const std::string>(data_->names) : std::span<const std::string>();
}

const Value* Value::field(std::string_view name) const
{
    const auto all = names();
    const auto found = std::find(all.begin(), all.end(), name);
    return found == all.end() ? nullptr : &items()[static_cast<std::size_t>(found - all.begin())];
}

Value Value::withItems(std::vector<Value> items) const
{
    Value result = *this;
    result.data_ = std::make_shared<const Data>(Data{.items = std::move(items), .names = data_->names});
    return result;
}

Value Value::withExtent(Extent extent) const
{
    Value result = *this;
    result.extent_ = extent;
    return result;
}

bool operator==(const Value& left, const Value& right)
{
    if (left.kind_ != right.kind_ || left.extent_ != right.extent_ || left.negative_ != right.negative_ ||
        left.bits_ != right.bits_)
        return false;
    return left.data_ == right.data_ ||
           (left.data_->text == right.data_->text && left.data_->names == right.data_->names &&
            left.data_->items == right.data_->items);
}

const Value* findField(const Fields& fields, std::string_view name)
{
    const auto found = std::ranges::find(fields, name, &Field::name);
    return found == fields.end() ? nullptr : &found->value;
}

bool equivalent(const Value& left, const Value& right)
{
    using Kind = Value::Kind;
    const auto either = [&](Kind kind) { return left.kind() == kind || right.kind() == kind; };
    if (left.isTextual() && right.isTextual())
        return left.text() == right.text();
    if (either(Kind::Integer) && either(Kind::Real))
        return left.asReal() == right.asReal();
    if (!left.isContainer() || !right.isContainer())
        return left == right;
    if (left.items().size() != right.items().size())
        return false;
    if (!either(Kind::Record))
        return std::ranges::equal(left.items(), right.items(), equivalent);
    return left.kind() == right.kind() && std::ranges::all_of(left.names(), [&](const std::string& name) {
               const Value* other = right.field(name);
               return other && equivalent(*left.field(name), *other);
           });
}

namespace {

void collectReferences(std::span<const Value> values, std::vector<StepId>& makers)
{
    for (const Value& value : values) {
        if (value.kind() == Value::Kind::Ref)
            makers.push_back(value.asRef());
        else if (value.isContainer())
            collectReferences(value.items(), makers);
    }
}

} // namespace

std::vector<StepId> referencesIn(const Value& value)
{
    std::vector<StepId> makers;
    collectReferences({&value, 1}, makers);
    return makers;
}

} // namespace whittle::engine
