#include "spec/emit/emit.hpp"

#include "core/display/text.hpp"
#include "spec/identifiers.hpp"

#include <algorithm>
#include <sstream>

namespace whittle::engine::spec {

namespace {

/// Returns true for control characters and for spaces other than the plain one.
/// It is also true for characters that end a line or reverse its direction in some language or editor.
bool isUnsafe(char32_t point)
{
    return point < 0x20 || (point >= 0x7F && point <= 0xA0) || point == 0x1680 ||
           (point >= 0x2000 && point <= 0x200F) || (point >= 0x2028 && point <= 0x202F) ||
           (point >= 0x205F && point <= 0x206F) || point == 0x3000 || point == 0xFEFF;
}

std::string escaped(std::string_view text, std::string_view alsoEscaped)
{
    constexpr std::string_view digits = "0123456789abcdef";
    std::string out;
    while (!text.empty()) {
        const std::optional<char32_t> taken = takeUtf8(text);
        if (!taken)
            text.remove_prefix(1);
        const char32_t point = taken.value_or(0xFFFD);
        if (isUnsafe(point)) {
            out += {'\\',
                    'u',
                    digits[point >> 12U],
                    digits[(point >> 8U) & 15U],
                    digits[(point >> 4U) & 15U],
                    digits[point & 15U]};
            continue;
        }
        if (point < 0x80 && alsoEscaped.find(static_cast<char>(point)) != std::string_view::npos)
            out += '\\';
        appendUtf8(out, point);
    }
    return out;
}

} // namespace

Identifiers::Identifiers(std::string_view reserved)
{
    std::istringstream words{std::string(reserved)};
    for (std::string word; words >> word;)
        taken_.insert(word);
}

std::string Identifiers::take(std::string wanted)
{
    if (taken_.insert(wanted).second)
        return wanted;
    wanted += '_';
    for (std::size_t number = 2;; ++number) {
        std::string name = wanted + std::to_string(number);
        if (taken_.insert(name).second)
            return name;
    }
}

Names Identifiers::forSlots(const std::vector<Slot>& locals) const
{
    Identifiers local = *this;
    Names names;
    for (const Slot& slot : locals)
        names.push_back(local.take(slot.name));
    return names;
}

std::string commaSeparated(std::span<const Code> parts)
{
    Names texts;
    for (const Code& part : parts)
        texts.push_back(part.text);
    return joined(texts, ", ");
}

std::vector<Code> eachOperand(const Expr& expr, const std::function<Code(const Expr&)>& codeOf)
{
    std::vector<Code> parts(expr.operands.size());
    std::ranges::transform(expr.operands, parts.begin(), codeOf);
    return parts;
}

Code callCode(const std::string& function, std::span<const Code> arguments)
{
    return {function + "(" + commaSeparated(arguments) + ")"};
}

Code infixCode(const Code& left, const std::string& sign, const Code& right)
{
    return {left.operand() + " " + sign + " " + right.operand(), Code::Shape::Operation};
}

std::vector<Code> withRelations(const Expr& chain, std::span<const Code> operands)
{
    std::vector<Code> arguments{operands[0]};
    for (std::size_t i = 0; i < chain.relations.size(); ++i) {
        arguments.push_back({portableLiteral(chain.relations[i])});
        arguments.push_back(operands[i + 1]);
    }
    return arguments;
}

std::string portableLiteral(std::string_view text)
{
    return '"' + escaped(text, "\"\\") + '"';
}

Code literalCode(const Value& value, const std::array<const char*, 3>& words)
{
    switch (value.kind()) {
    case Value::Kind::Bool:
        return {words[value.asBool() ? 0 : 1]};
    case Value::Kind::Integer:
        return {integerText(value.asInteger())};
    case Value::Kind::Real:
        return {realText(value.asReal())};
    case Value::Kind::String:
        return {portableLiteral(value.text())};
    default:
        return {words[2]};
    }
}

std::string testName(const Property& property)
{
    std::string name = property.id + " " + property.name;
    std::ranges::replace_if(
        name, [](char c) { return static_cast<unsigned char>(c) >= 0x80; }, ' ');
    return snakeCase(name);
}

std::string commentFor(const Spec& spec, const Property& property, const std::string& prefix)
{
    std::string comment;
    const auto add = [&](const std::string& label, const std::string& text) {
        std::istringstream lines(text);
        std::string lead = label + ": ";
        for (std::string line; std::getline(lines, line); lead = "  | ") {
            const std::string whole = lead + escaped(line, "");
            comment.append(prefix).append(whole, 0, whole.find_last_not_of(' ') + 1).append("\n");
        }
    };
    add("Property", property.id + " " + property.name);
    add("Description", property.description);
    for (const Requirement& requirement : spec.requirements) {
        if (property.requirement && property.requirement->name == requirement.id)
            add("Requirement", requirement.id + " " + requirement.text);
    }
    return comment;
}

std::string indented(std::string_view text, std::string_view indent)
{
    std::string out;
    for (const char c : text)
        out.append(1, c).append(c == '\n' ? indent : "");
    return out;
}

} // namespace whittle::engine::spec
