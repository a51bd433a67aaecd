#include "export/cpp_literals.hpp"

#include "core/display/text.hpp"

#include <cmath>

namespace whittle::engine {

std::string quotedLiteral(std::string_view bytes)
{
    std::string code = "\"";
    for (const char letter : bytes) {
        const auto byte = static_cast<unsigned char>(letter);
        // Two question marks could start a trigraph. Octal, unlike \x, does not swallow the digits after it.
        if (letter == '"' || letter == '\\' || (letter == '?' && code.back() == '?'))
            code += {'\\', letter};
        else if (letter == '\n' || letter == '\t')
            code += letter == '\n' ? "\\n" : "\\t";
        else if (byte < 0x20 || byte >= 0x7F)
            code += {'\\', static_cast<char>('0' + (byte >> 6U)), static_cast<char>('0' + (byte >> 3U & 7U)),
                     static_cast<char>('0' + (byte & 7U))};
        else
            code += letter;
    }
    return code + '"';
}

std::string stringLiteral(std::string_view bytes)
{
    if (bytes.find('\0') == std::string_view::npos)
        return quotedLiteral(bytes);
    return "std::string(" + quotedLiteral(bytes) + ", " + std::to_string(bytes.size()) + ')';
}

std::optional<std::string> scalarLiteral(const Value& value)
{
    switch (value.kind()) {
    case Value::Kind::Bool:
        return value.asBool() ? "true" : "false";
    case Value::Kind::Integer:
        if (value.asInteger() == INT64_MIN)
            return "(-9223372036854775807 - 1)";
        return integerText(value.asInteger()) + (value.asInteger() > INT64_MAX ? "U" : "");
    case Value::Kind::Real:
        if (std::isnan(value.asReal()))
            return "std::numeric_limits<double>::quiet_NaN()";
        if (std::isinf(value.asReal()))
            return std::string(value.asReal() < 0 ? "-" : "") + "std::numeric_limits<double>::infinity()";
        return realText(value.asReal());
    case Value::Kind::String:
        return stringLiteral(value.text());
    default:
        return std::nullopt;
    }
}

std::string commentLine(std::string_view text)
{
    std::string line = "// ";
    const std::string shown = printable(text);
    // Compilers warn about bidirectional control characters, so everything but ASCII is replaced.
    for (std::string_view rest = shown; const auto point = takeUtf8(rest);)
        line += *point < 0x80 ? static_cast<char>(*point) : '_';
    const char last = line[line.find_last_not_of(' ')];
    return line + (last == '\\' || last == '/' ? ".\n" : "\n");
}

std::string identifierOf(std::string_view text, std::string_view fallback)
{
    std::string name;
    bool startsWord = true;
    for (const char letter : text.substr(0, 60)) {
        const bool kept = letter > 0 && (std::isalpha(letter) != 0 || (std::isdigit(letter) != 0 && !name.empty()));
        if (kept)
            name += static_cast<char>(startsWord ? std::toupper(letter) : letter);
        startsWord = !kept;
    }
    return name.empty() ? std::string(fallback) : name;
}

} // namespace whittle::engine
