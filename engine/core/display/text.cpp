#include "core/display/text.hpp"

#include <array>
#include <charconv>
#include <cstdlib>
#include <cxxabi.h>

namespace whittle::engine {

namespace {

/// Returns the length of the UTF-8 sequence that starts with `lead`, or 0 if no sequence starts with that byte.
std::size_t utf8Length(unsigned char lead)
{
    if (lead < 0x80)
        return 1;
    if (lead < 0xC2 || lead > 0xF4)
        return 0;
    if (lead < 0xE0)
        return 2;
    return lead < 0xF0 ? 3 : 4;
}

void appendEscaped(std::string& out, std::string_view bytes, std::string_view alsoEscaped)
{
    constexpr std::string_view digits = "0123456789ABCDEF";
    while (!bytes.empty()) {
        const char first = bytes.front();
        std::string_view rest = bytes;
        const std::optional<char32_t> point = takeUtf8(rest);
        if (first == '\n') {
            out += "\\n";
        } else if (first == '\t') {
            out += "\\t";
        } else if (first == '\r') {
            out += "\\r";
        } else if (!point || *point < 0x20 || (*point >= 0x7F && *point < 0xA0)) {
            const auto byte = static_cast<unsigned char>(first);
            out += {'\\', 'x', digits[byte >> 4U], digits[byte & 15U]};
            rest = bytes.substr(1);
        } else {
            if (alsoEscaped.find(first) != std::string_view::npos)
                out += '\\';
            appendUtf8(out, *point);
        }
        bytes = rest;
    }
}

} // namespace

void appendUtf8(std::string& text, char32_t codePoint)
{
    if (codePoint < 0x80) {
        text += static_cast<char>(codePoint);
        return;
    }
    unsigned trailing = 3;
    if (codePoint < 0x800)
        trailing = 1;
    else if (codePoint < 0x10000)
        trailing = 2;
    text += static_cast<char>((0xFF80U >> trailing) | (codePoint >> (6 * trailing)));
    while (trailing-- > 0)
        text += static_cast<char>(0x80U | ((codePoint >> (6 * trailing)) & 0x3FU));
}

std::optional<char32_t> takeUtf8(std::string_view& text)
{
    if (text.empty())
        return std::nullopt;
    const auto lead = static_cast<unsigned char>(text.front());
    const std::size_t length = utf8Length(lead);
    if (length == 0 || length > text.size())
        return std::nullopt;
    char32_t point = length == 1 ? lead : lead & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        if ((byte & 0xC0U) != 0x80)
            return std::nullopt;
        point = (point << 6U) | (byte & 0x3FU);
    }
    constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
    if (point < smallest[length] || point > 0x10FFFF || (point >= 0xD800 && point <= 0xDFFF))
        return std::nullopt;
    text.remove_prefix(length);
    return point;
}

bool isValidUtf8(std::string_view text)
{
    while (takeUtf8(text)) {
    }
    return text.empty();
}

std::string printable(std::string_view bytes)
{
    std::string out;
    appendEscaped(out, bytes, "");
    return out;
}

std::string inQuotes(std::string_view bytes)
{
    std::string out = "\"";
    appendEscaped(out, bytes, "\"\\");
    return out + '"';
}

std::string hexOf(std::string_view bytes)
{
    constexpr std::string_view digits = "0123456789abcdef";
    std::string hex;
    hex.reserve(2 * bytes.size());
    for (const char letter : bytes) {
        const auto byte = static_cast<unsigned char>(letter);
        hex += digits[byte >> 4U];
        hex += digits[byte & 15U];
    }
    return hex;
}

std::optional<std::string> bytesOfHex(std::string_view hex)
{
    std::string bytes;
    for (; hex.size() >= 2; hex.remove_prefix(2)) {
        unsigned char byte = 0;
        if (std::from_chars(hex.data(), hex.data() + 2, byte, 16).ptr != hex.data() + 2)
            return std::nullopt;
        bytes += static_cast<char>(byte);
    }
    return hex.empty() ? std::optional(bytes) : std::nullopt;
}

std::string integerText(Wide value)
{
    return value < 0 ? std::to_string(static_cast<std::int64_t>(value))
                     : std::to_string(static_cast<std::uint64_t>(value));
}

std::string realText(double value)
{
    std::array<char, 32> buffer{};
    std::string text(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr);
    return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
}

std::string counted(std::uint64_t count, std::string_view noun)
{
    std::string text = std::to_string(count);
    for (std::size_t at = text.size(); at > 3; at -= 3)
        text.insert(at - 3, 1, ',');
    return text.append(1, ' ').append(noun).append(count == 1 ? "" : "s");
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator)
{
    std::string text;
    for (const std::string& part : parts)
        text.append(&part == parts.data() ? "" : separator).append(part);
    return text;
}

std::string listed(std::vector<std::string> parts)
{
    if (constexpr std::size_t most = 7; parts.size() > most + 1) {
        parts[most] = "and " + std::to_string(parts.size() - most) + " more";
        parts.resize(most + 1);
    }
    return joined(parts, ", ");
}

std::vector<std::string> printableLines(std::string_view bytes)
{
    std::vector<std::string> lines;
    while (!bytes.empty()) {
        const std::size_t end = std::min(bytes.find('\n'), bytes.size());
        lines.push_back(printable(bytes.substr(0, end)));
        bytes.remove_prefix(std::min(end + 1, bytes.size()));
    }
    return lines;
}

std::string demangled(const std::string& name)
{
    const std::unique_ptr<char, void (*)(void*)> plain(abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr),
                                                       &std::free);
    return plain ? plain.get() : name;
}

} // namespace whittle::engine
