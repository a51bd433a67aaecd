#include "core/display/text.hpp"
#include "files/json.hpp"
#include "files/json_tags.hpp"

#include <nlohmann/json.hpp>

namespace whittle::engine {
namespace {

using Kind = Value::Kind;

void appendString(std::string& out, const std::string& text)
{
    const auto plain = [](char letter) { return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\'; };
    if (std::ranges::all_of(text, plain))
        out.append(1, '"').append(text).append(1, '"');
    else
        out += nlohmann::json(text).dump();
}

/// Stops early once `out` has passed `maxSize`.
void appendLine(std::string& out, const Value& value, std::size_t maxSize = std::string::npos)
{
    if (const auto tag = tagOf(value)) {
        out.append("{\"").append(tag->name).append("\": ");
        appendLine(out, tag->value, maxSize);
        out += '}';
    } else if (value.isContainer()) {
        const bool record = value.kind() == Kind::Record;
        out += record ? '{' : '[';
        for (std::size_t i = 0; i < value.items().size() && out.size() <= maxSize; ++i) {
            out += i > 0 ? ", " : "";
            if (record) {
                appendString(out, value.names()[i]);
                out += ": ";
            }
            appendLine(out, value.items()[i], maxSize);
        }
        out += record ? '}' : ']';
    } else if (value.kind() == Kind::String) {
        appendString(out, value.text());
    } else if (value.kind() == Kind::Integer) {
        out += integerText(value.asInteger());
    } else if (value.kind() == Kind::Real) {
        out += realText(value.asReal());
    } else if (value.kind() == Kind::Null) {
        out += "null";
    } else {
        out += value.asBool() ? "true" : "false";
    }
}

bool staysOnOneLine(const Value& value, std::size_t depth)
{
    // A report's states are nested deeper than this, and would be mostly indentation if broken into lines.
    constexpr std::size_t deepestBreak = 6;
    constexpr std::size_t width = 100;
    if (value.items().empty() || depth > deepestBreak || tagOf(value))
        return true;
    // Put each step on its own line, so that a diff of a committed file is readable.
    if (value.kind() == Kind::List)
        return std::ranges::none_of(value.items(), &Value::isContainer) || value.items().front().kind() == Kind::List;
    std::string line;
    appendLine(line, value, width);
    return depth > 0 && line.size() <= width;
}

void appendIndented(std::string& out, const Value& value, std::size_t depth)
{
    if (staysOnOneLine(value, depth))
        return appendLine(out, value);
    const bool record = value.kind() == Kind::Record;
    out += record ? '{' : '[';
    for (std::size_t i = 0; i < value.items().size(); ++i) {
        out.append(i > 0 ? ",\n" : "\n").append(2 * depth + 2, ' ');
        if (record) {
            appendString(out, value.names()[i]);
            out += ": ";
        }
        appendIndented(out, value.items()[i], depth + 1);
    }
    out.append(1, '\n').append(2 * depth, ' ').append(1, record ? '}' : ']');
}

} // namespace

std::string jsonText(const Value& value, Layout layout)
{
    std::string text;
    if (layout == Layout::OneLine) {
        appendLine(text, value);
    } else {
        appendIndented(text, value, 0);
        text += '\n';
    }
    return text;
}

} // namespace whittle::engine
