#include "spec/read/yaml_masking.hpp"

#include "core/display/text.hpp"

#include <algorithm>
#include <charconv>

namespace whittle::engine::spec {

namespace {

constexpr char questionMask = '\x01';
constexpr char backslashMask = '\x02';

bool isOneOf(char c, std::string_view characters)
{
    return characters.find(c) != std::string_view::npos;
}

/// yaml-cpp ends a plain scalar inside brackets at any "?". Only one that starts an entry, before a blank, marks a key.
void maskQuestionMarks(std::string& text)
{
    bool startsEntry = true;
    bool startsWord = true;
    bool inTag = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        const bool isBlank = isOneOf(c, " \t\n");
        const bool endsWord = at + 1 == text.size() || isOneOf(text[at + 1], " \t\n");
        const bool isIndicator = startsEntry && endsWord && isOneOf(c, "-?:");
        inTag = startsWord ? text.compare(at, 2, "!<") == 0 : inTag;
        if (c == '?' && !isIndicator && !inTag)
            text[at] = questionMask;
        startsEntry = isOneOf(c, "\n[{,") || isIndicator || (startsEntry && isBlank);
        startsWord = isBlank;
    }
}

/// yaml-cpp refuses surrogate pairs, and turns \N and \_ into invalid UTF-8.
/// Hiding every numeric escape also keeps one from spelling a mask.
void maskEscapes(std::string& text)
{
    for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 2)) {
        if (isOneOf(text[at + 1], "xuUN_"))
            text[at] = backslashMask;
    }
}

bool opensBlockScalar(std::string_view line)
{
    line = line.substr(0, std::min(line.find(" #"), line.find("\t#")));
    const std::size_t last = line.find_last_not_of(" \t+-123456789");
    return last != std::string_view::npos && isOneOf(line[last], "|>");
}

/// Tabs may stand on a line that is empty or has only a comment, but yaml-cpp takes them for indentation.
/// In a block scalar they are text, and stay.
void replaceHarmlessTabs(std::string& text)
{
    constexpr std::size_t noBlock = SIZE_MAX;
    std::size_t blockIndent = noBlock;
    for (std::size_t start = 0; start < text.size();) {
        const std::string_view line = std::string_view(text).substr(start, text.find('\n', start) - start);
        const std::size_t indent = line.find_first_not_of(' ');
        const std::size_t blanks = std::min(line.find_first_not_of(" \t"), line.size());
        if (indent != std::string_view::npos && indent <= blockIndent) {
            const bool hasContent = blanks < line.size() && line[blanks] != '#';
            if (hasContent)
                blockIndent = opensBlockScalar(line) ? indent : noBlock;
            else if (blockIndent == noBlock)
                text.replace(start, blanks, blanks, ' ');
        }
        start += line.size() + 1;
    }
}

/// JSON allows a line break between a key and its colon, and yaml-cpp does not.
void joinColonsToKeys(std::string& text)
{
    const std::size_t first = text.find_first_not_of(" \t\n");
    if (first == std::string::npos || text[first] != '{')
        return;
    for (std::size_t quote = text.find('"'); quote != std::string::npos; quote = text.find('"', quote + 1)) {
        const std::size_t next = text.find_first_not_of(" \t\n", quote + 1);
        if (next != std::string::npos && text[next] == ':' &&
            isOneOf('\n', std::string_view(text).substr(quote, next - quote))) {
            text.replace(quote + 2, next - quote - 1, text.substr(quote + 1, next - quote - 1));
            text[quote + 1] = ':';
        }
    }
}

char unmaskedCharacter(char c)
{
    if (c == questionMask)
        return '?';
    return c == backslashMask ? '\\' : c;
}

/// Removes a masked escape from the start of `text` and returns its number. Returns nothing if none is there.
std::optional<char32_t> takeEscape(std::string_view& text)
{
    if (text.size() < 2 || text[0] != backslashMask)
        return std::nullopt;
    const char letter = text[1];
    std::uint32_t number = letter == 'N' ? 0x85 : 0xA0;
    const std::size_t length = escapeLength(letter);
    if (text.size() < length ||
        std::from_chars(text.data() + 2, text.data() + length, number, 16).ptr != text.data() + length)
        return std::nullopt;
    text.remove_prefix(length);
    return number;
}

/// Like `takeEscape`, but joins a surrogate pair, and returns only what is a character.
std::optional<char32_t> takeEscapedCharacter(std::string_view& text)
{
    constexpr char32_t firstHigh = 0xD800;
    constexpr char32_t firstLow = 0xDC00;
    constexpr char32_t pastLow = 0xE000;
    const std::optional<char32_t> point = takeEscape(text);
    if (!point || *point > 0x10FFFF)
        return std::nullopt;
    if (*point < firstHigh || *point >= pastLow)
        return point;
    const char32_t low = takeEscape(text).value_or(0);
    if (*point >= firstLow || low < firstLow || low >= pastLow)
        return std::nullopt;
    return 0x10000 + ((*point - firstHigh) << 10U) + (low - firstLow);
}

} // namespace

std::size_t escapeLength(char letter)
{
    switch (letter) {
    case 'x':
        return 4;
    case 'u':
        return 6;
    case 'U':
        return 10;
    default:
        return 2;
    }
}

std::string maskForParser(std::string_view source)
{
    std::string text(source);
    maskQuestionMarks(text);
    maskEscapes(text);
    replaceHarmlessTabs(text);
    joinColonsToKeys(text);
    return text;
}

std::string unmaskScalar(std::string_view masked, char opening, std::size_t offset)
{
    std::string text;
    while (!masked.empty()) {
        if (masked[0] != backslashMask || opening != '"') {
            text += unmaskedCharacter(masked[0]);
            masked.remove_prefix(1);
            continue;
        }
        const std::string_view escape = masked.substr(0, escapeLength(masked[1]));
        const std::optional<char32_t> point = takeEscapedCharacter(masked);
        if (!point)
            throw FatalYamlError{offset, "the escape \\" + printable(unmaskScalar(escape.substr(1), ' ', offset)) +
                                             " in this text is not a whole character"};
        appendUtf8(text, *point);
    }
    return text;
}

} // namespace whittle::engine::spec
