#include "core/display/wording.hpp"

#include "core/display/text.hpp"

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

void appendValue(std::string& out, const Value& value, const RefNames& names, std::size_t maxLength);

std::string_view bracketsOf(Kind kind)
{
    if (kind == Kind::List)
        return "[]";
    return kind == Kind::Tuple ? "()" : "{}";
}

void appendItems(std::string& out, const Value& value, const RefNames& names, std::size_t maxLength)
{
    const std::string_view brackets = bracketsOf(value.kind());
    const auto items = value.items();
    out += brackets[0];
    std::size_t next = 0;
    for (; next < items.size() && out.size() < maxLength; ++next) {
        if (next > 0)
            out += ", ";
        if (value.kind() == Kind::Record)
            out += printable(value.names()[next]) + ": ";
        if (value.kind() == Kind::Map) {
            appendValue(out, items[next++], names, maxLength);
            out += ": ";
        }
        appendValue(out, items[next], names, maxLength);
    }
    if (next < items.size() || value.extent() == Value::Extent::Truncated)
        out += next > 0 ? ", ..." : "...";
    out += brackets[1];
}

void appendValue(std::string& out, const Value& value, const RefNames& names, std::size_t maxLength)
{
    const std::string_view text = std::string_view(value.text()).substr(0, maxLength);
    const bool cut = text.size() < value.text().size() || value.extent() == Value::Extent::Truncated;
    switch (value.kind()) {
    case Kind::Null:
        out += "null";
        break;
    case Kind::Bool:
        out += value.asBool() ? "true" : "false";
        break;
    case Kind::Integer:
        out += integerText(value.asInteger());
        break;
    case Kind::Real:
        out += realText(value.asReal());
        break;
    case Kind::Ref: {
        const auto name = names.find(value.asRef());
        out += name != names.end() ? name->second : "result" + std::to_string(static_cast<unsigned>(value.asRef()));
        break;
    }
    case Kind::String:
        out += inQuotes(text) + (cut ? "..." : "");
        break;
    case Kind::Symbol:
        out += printable(text) + (cut ? "..." : "");
        break;
    case Kind::Link:
        out += "-> " + (text.empty() ? "the whole state" : printable(text));
        break;
    case Kind::Opaque:
        out.append("<").append(printable(text)).append(">");
        break;
    default:
        appendItems(out, value, names, maxLength);
    }
}

std::string_view testCodeName(Phase phase)
{
    switch (phase) {
    case Phase::Startup:
        return "onStartup";
    case Phase::MakeModel:
    case Phase::Model:
        return "model";
    case Phase::Cleanup:
        return "onCleanup";
    case Phase::Show:
        return "function that shows state";
    default:
        return nameOf(phase);
    }
}

} // namespace

std::string valueText(const Value& value, const RefNames& names, std::size_t maxLength)
{
    std::string text;
    appendValue(text, value, names, maxLength);
    return text;
}

std::string stepText(const Trace& trace, std::size_t number, const RefNames& names)
{
    std::vector<std::string> arguments;
    for (const Field& argument : shownArguments(trace, number))
        arguments.push_back(printable(argument.name) + "=" + valueText(argument.value, names));
    const std::string call = '(' + joined(arguments, ", ") + ')';
    if (number == 0)
        return arguments.empty() ? "start" : "start" + call;

    const Step& step = trace.input.steps.at(number - 1);
    const auto name = names.find(step.id);
    const bool described = number < trace.frames.size() && !trace.frames[number].description.empty();
    return (name == names.end() ? "" : name->second + " = ") +
           (described ? printable(trace.frames[number].description) : printable(step.command) + call);
}

std::string placeText(const Place& place)
{
    if (place.file.empty())
        return {};
    return printable(place.file.substr(place.file.rfind('/') + 1)) + ":" + std::to_string(place.line);
}

std::string violationText(const Violation& violation)
{
    std::string text =
        violation.phase == Phase::Invariant ? "invariant " + inQuotes(violation.where) : printable(violation.where);
    text += ": " + printable(violation.message);
    if (isTestCode(violation.phase))
        text.append(" (in the test's own ").append(testCodeName(violation.phase)).append(", not in the SUT)");
    else if (violation.phase == Phase::Postcondition &&
             (violation.kind == ViolationKind::Crash || violation.kind == ViolationKind::Timeout))
        text += " (in its expect or post, after the call to the SUT had returned)";
    return text;
}

std::string withoutTemplateArguments(const std::string& function)
{
    std::string brief;
    std::size_t depth = 0;
    for (const char letter : printable(function)) {
        if (letter == '>' && depth == 1)
            brief += "...";
        if (letter == '>' && depth > 0)
            --depth;
        if (depth == 0)
            brief += letter;
        if (letter == '<')
            ++depth;
    }
    // The brackets do not balance in a name such as operator<, so that name is left whole.
    return depth == 0 ? brief : printable(function);
}

} // namespace whittle::engine
