#include "files/json_node.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "core/error.hpp"

#include <algorithm>
#include <cmath>

namespace whittle::engine {

using Kind = Value::Kind;

Node::Node(const Node& parent, std::size_t index)
    : value_(&parent.value().items()[index]), parent_(&parent), index_(index)
{
}

std::string Node::path() const
{
    if (!parent_)
        return {};
    std::string path = parent_->path();
    if (parent_->value().kind() != Kind::Record)
        return path + '[' + std::to_string(index_) + ']';
    return path.append(path.empty() ? "" : ".").append(printable(parent_->keys()[index_].substr(0, 80)));
}

void Node::fail(const std::string& cause) const
{
    throw Error(parent_ ? path() + ": " + cause : cause);
}

void Node::expect(Kind kind, std::string_view wanted) const
{
    if (value_->kind() != kind)
        fail(std::string("expected ").append(wanted).append(", found ").append(valueText(*value_, {}, 40)));
}

const std::string& Node::text() const
{
    expect(Kind::String, "text");
    return value_->text();
}

bool Node::boolean() const
{
    expect(Kind::Bool, "true or false");
    return value_->asBool();
}

double Node::real() const
{
    if (value_->kind() != Kind::Integer)
        expect(Kind::Real, "a number");
    return value_->asReal();
}

Wide Node::integer(Wide min, Wide max) const
{
    // Some tools write every number as a real.
    const double real = value_->asReal();
    const bool wholeReal = value_->kind() == Kind::Real && std::abs(real) <= 0x1p53 && real == std::trunc(real);
    if (!wholeReal)
        expect(Kind::Integer, "a whole number");
    const Wide number = wholeReal ? static_cast<Wide>(real) : value_->asInteger();
    if (number < min || number > max)
        fail("expected " + integerText(min) + " to " + integerText(max) + ", found " + integerText(number));
    return number;
}

std::size_t Node::length() const
{
    expect(Kind::List, "a list");
    return value_->items().size();
}

Node Node::item(std::size_t index) const
{
    if (index >= length())
        fail("expected at least " + counted(index + 1, "item"));
    return {*this, index};
}

std::span<const std::string> Node::keys() const
{
    expect(Kind::Record, "an object");
    return value_->names();
}

Node Node::valueAt(std::size_t index) const
{
    return {*this, index};
}

std::optional<Node> Node::findAny(std::string_view key) const
{
    const auto all = keys();
    const auto found = std::ranges::find(all, key);
    return found == all.end() ? std::nullopt : std::optional(valueAt(static_cast<std::size_t>(found - all.begin())));
}

std::optional<Node> Node::find(std::string_view key) const
{
    const auto found = findAny(key);
    return found && found->value().kind() != Kind::Null ? found : std::nullopt;
}

Node Node::at(std::string_view key) const
{
    const auto found = find(key);
    if (!found)
        fail(inQuotes(key) + " is missing");
    return *found;
}

} // namespace whittle::engine
