#include "widgets/state/entry_place.hpp"

namespace whittle::widgets {

using engine::Value;

namespace {

Value keyOfItem(const Value& container, std::size_t index)
{
    switch (container.kind()) {
    case Value::Kind::Record:
        return Value::textual(Value::Kind::Symbol, container.names()[index]);
    case Value::Kind::Map:
        return container.items()[index - index % 2];
    case Value::Kind::Set:
        return container.items()[index];
    default:
        return Value::integer(index);
    }
}

std::optional<std::size_t> itemWithKey(const Value& container, const Value& key, std::size_t likely)
{
    const std::size_t count = container.items().size();
    if (likely < count && keyOfItem(container, likely) == key)
        return likely;
    if (container.kind() == Value::Kind::List || container.kind() == Value::Kind::Tuple)
        return std::nullopt;
    const std::size_t stride = container.kind() == Value::Kind::Map ? 2 : 1;
    for (std::size_t index = stride - 1; index < count; index += stride)
        if (keyOfItem(container, index) == key)
            return index;
    return std::nullopt;
}

} // namespace

const std::optional<Value>& stateIn(const engine::Frame& frame, StateLayer layer, int column)
{
    if (layer == StateLayer::Members)
        return column == modelColumn ? frame.modelMembers : frame.sutMembers;
    return column == modelColumn ? frame.model : frame.sut;
}

EntryAddress::EntryAddress(const Value& state, EntryPlace place)
    : place_(std::move(place)), text_(engine::pathText(state, place_.path))
{
    const Value* value = &state;
    for (const std::size_t index : place_.path) {
        keys_.push_back(keyOfItem(*value, index));
        value = &value->items()[index];
    }
}

std::optional<engine::EntryPath> EntryAddress::pathIn(const Value& state) const
{
    engine::EntryPath path;
    const Value* value = &state;
    for (std::size_t depth = 0; depth < keys_.size(); ++depth) {
        const std::optional<std::size_t> index = itemWithKey(*value, keys_[depth], place_.path[depth]);
        if (!index)
            return std::nullopt;
        path.push_back(*index);
        value = &value->items()[*index];
    }
    return path;
}

bool operator==(const EntryAddress& left, const EntryAddress& right)
{
    return left.layer() == right.layer() && left.column() == right.column() && left.keys_ == right.keys_;
}

} // namespace whittle::widgets
