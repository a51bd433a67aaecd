#include "files/json_tags.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

std::optional<Value> bytesOf(std::string_view hex)
{
    const std::optional<std::string> bytes = bytesOfHex(hex);
    return bytes ? std::optional(Value::string(*bytes)) : std::nullopt;
}

/// Some tools write every number as a real.
std::optional<Value> refOf(double id)
{
    if (id < 0 || id > UINT32_MAX || id != std::trunc(id))
        return std::nullopt;
    return Value::ref(StepId{static_cast<std::uint32_t>(id)});
}

std::optional<Value> realOf(std::string_view text)
{
    double real = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), real);
    return error == std::errc() && end == text.end() ? std::optional(Value::real(real)) : std::nullopt;
}

std::vector<Value> itemsOf(const Value& value)
{
    return {value.items().begin(), value.items().end()};
}

Value pairsOf(const Value& value)
{
    std::vector<Value> pairs;
    const auto items = value.items();
    for (std::size_t i = 0; i < items.size(); ++i) {
        const Value key = value.kind() == Kind::Map ? items[i++] : Value::string(value.names()[i]);
        pairs.push_back(Value::list({key, items[i]}));
    }
    return Value::list(std::move(pairs));
}

std::optional<Value> fromPairs(Kind kind, const Value& pairs)
{
    std::vector<Value> items;
    Fields fields;
    for (const Value& pair : pairs.items()) {
        if (pair.kind() != Kind::List || pair.items().size() != 2)
            return std::nullopt;
        if (kind == Kind::Map)
            items.insert(items.end(), pair.items().begin(), pair.items().end());
        else if (pair.items()[0].kind() == Kind::String)
            fields.push_back({pair.items()[0].text(), pair.items()[1]});
        else
            return std::nullopt;
    }
    return kind == Kind::Map ? Value::container(kind, std::move(items)) : Value::record(std::move(fields));
}

bool isPlainRecord(const Value& record)
{
    const auto names = record.names();
    return !(names.size() == 1 && names[0].starts_with('$')) && std::ranges::all_of(names, isValidUtf8) &&
           !repeatedName(record);
}

} // namespace

std::optional<Field> tagOf(const Value& value)
{
    if (value.extent() == Value::Extent::Truncated)
        return Field{"$truncated", value.withExtent(Value::Extent::Whole)};
    switch (value.kind()) {
    case Kind::Real:
        // Most tools that reformat JSON drop the sign of a zero.
        if (const double real = value.asReal(); !std::isfinite(real) || (real == 0 && std::signbit(real)))
            return Field{"$real", Value::string(realText(real))};
        return std::nullopt;
    case Kind::Ref:
        return Field{"$ref", Value::integer(static_cast<std::uint32_t>(value.asRef()))};
    case Kind::String:
        if (!isValidUtf8(value.text()))
            return Field{"$bytes", Value::string(hexOf(value.text()))};
        return std::nullopt;
    case Kind::Symbol:
    case Kind::Opaque:
        return Field{value.kind() == Kind::Symbol ? "$symbol" : "$opaque", Value::string(value.text())};
    case Kind::Link:
        return Field{"$link", Value::string(value.text())};
    case Kind::Set:
    case Kind::Tuple:
        return Field{value.kind() == Kind::Set ? "$set" : "$tuple", Value::list(itemsOf(value))};
    case Kind::Map:
        return Field{"$map", pairsOf(value)};
    case Kind::Record:
        if (!isPlainRecord(value))
            return Field{"$record", pairsOf(value)};
        return std::nullopt;
    default:
        return std::nullopt;
    }
}

std::optional<Value> valueOfTag(const Field& tag)
{
    const auto& [name, content] = tag;
    if (!name.starts_with('$'))
        return std::nullopt;
    const bool text = content.kind() == Kind::String;
    const bool list = content.kind() == Kind::List;
    const auto demand = [&tag](bool suits, std::optional<Value> value, const char* wanted) {
        if (!suits || !value)
            throw Error(inQuotes(tag.name) + " takes " + wanted);
        return value;
    };
    if (name == "$ref")
        return demand(content.kind() == Kind::Integer || content.kind() == Kind::Real, refOf(content.asReal()),
                      "the id of a step, a whole number");
    if (name == "$real")
        return demand(text, realOf(content.text()), R"("nan", "inf", "-inf" or "-0.0")");
    if (name == "$bytes")
        return demand(text, bytesOf(content.text()), "text of two hexadecimal digits for each byte");
    if (name == "$symbol" || name == "$opaque")
        return demand(text, Value::textual(name == "$symbol" ? Kind::Symbol : Kind::Opaque, content.text()), "text");
    if (name == "$link")
        return demand(text, Value::textual(Kind::Link, content.text()), "text");
    if (name == "$set" || name == "$tuple")
        return demand(list, Value::container(name == "$set" ? Kind::Set : Kind::Tuple, itemsOf(content)), "a list");
    if (name == "$map" || name == "$record")
        return demand(list, fromPairs(name == "$map" ? Kind::Map : Kind::Record, content), "a list of [key, value]");
    if (name == "$truncated")
        return demand(content.isTextual() || content.isContainer(), content.withExtent(Value::Extent::Truncated),
                      "text or a container");
    return std::nullopt;
}

std::optional<std::string> repeatedName(const Value& record)
{
    std::vector<std::string_view> names(record.names().begin(), record.names().end());
    std::ranges::sort(names);
    const auto twice = std::ranges::adjacent_find(names);
    return twice == names.end() ? std::nullopt : std::optional<std::string>(*twice);
}

} // namespace whittle::engine
