#include "spec/read/yaml.hpp"

#include "spec/read/yaml_masking.hpp"

#include <algorithm>
#include <array>

namespace whittle::engine::spec {

namespace {

bool continuesCharacter(char byte)
{
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80;
}

bool isSpace(char c)
{
    return c == ' ' || c == '\t' || c == '\n';
}

} // namespace

const Node* Node::find(std::string_view key) const
{
    for (std::size_t i = 0; i < keys.size(); ++i) {
        if (keys[i]->text == key)
            return items[i]->kind == Kind::Null ? nullptr : items[i].get();
    }
    return nullptr;
}

Yaml::Yaml(std::string_view text, Problems& problems) : problems_(problems)
{
    // yaml-cpp would skip a further byte-order mark without counting it.
    while (text.starts_with("\xEF\xBB\xBF"))
        text.remove_prefix(3);
    source_.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text.substr(i, 2) == "\r\n")
            continue;
        if (continuesCharacter(text[i]))
            continuations_.push_back(source_.size());
        source_ += text[i] == '\r' ? '\n' : text[i];
        if (source_.back() == '\n')
            lineStarts_.push_back(source_.size());
    }
    parse();
}

Location Yaml::locate(std::size_t offset) const
{
    const auto next = std::ranges::upper_bound(lineStarts_, offset);
    const std::size_t start = *(next - 1);
    const auto continuationBytes =
        std::ranges::lower_bound(continuations_, offset) - std::ranges::lower_bound(continuations_, start);
    return {static_cast<std::uint32_t>(next - lineStarts_.begin()),
            static_cast<std::uint32_t>(offset - start - static_cast<std::size_t>(continuationBytes) + 1)};
}

std::size_t Yaml::skipAnchorsAndTags(std::size_t offset) const
{
    while (source_[offset] == '&' || source_[offset] == '!' || source_[offset] == '#') {
        const std::size_t end = source_.find_first_of(source_[offset] == '#' ? "\n" : " \t\n", offset);
        offset = std::min(source_.find_first_not_of(" \t\n", end), source_.size());
    }
    return offset;
}

std::optional<std::size_t> Yaml::findBadWhitespace(std::size_t line) const
{
    if (line == 0)
        return std::nullopt;
    const std::size_t first = source_.find_first_not_of(' ', lineStarts_[line - 1]);
    if (first == std::string::npos)
        return std::nullopt;
    if (source_[first] == '\t')
        return first;
    const std::size_t key = std::min(source_.find_first_not_of("- ", first), source_.size());
    const std::size_t colon = source_.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_", key);
    const std::size_t blank = colon != std::string::npos && source_[colon] == ':' ? colon + 1 : key;
    return source_.compare(blank, 2, "\u00A0") == 0 ? std::optional(blank) : std::nullopt;
}

const Node* Yaml::expect(const Node* node, Node::Kind kind, std::string_view what) const
{
    constexpr std::array<const char*, 4> kinds{"empty", "a single value", "a list", "a map"};
    if (!node || node->kind == kind)
        return node;
    problems_.error(node->at, std::string(what) + " must be " + kinds.at(static_cast<std::size_t>(kind)) + ", but is " +
                                  kinds.at(static_cast<std::size_t>(node->kind)));
    return nullptr;
}

const Node* Yaml::scalar(const Node& parent, std::string_view key) const
{
    return expect(parent.find(key), Node::Kind::Scalar, quotedForMessage(key));
}

const Node* Yaml::map(const Node& parent, std::string_view key) const
{
    return expect(parent.find(key), Node::Kind::Map, quotedForMessage(key));
}

const Node* Yaml::required(const Node& parent, std::string_view key, std::string_view owner) const
{
    const Node* node = parent.find(key);
    if (node && (node->kind != Node::Kind::Scalar || !node->text.empty()))
        return scalar(parent, key);
    std::string message = std::string(owner) + " needs " + quotedForMessage(key);
    for (const NodePtr& other : parent.keys) {
        if (other->text != key && isNearMiss(other->text, key))
            message += "; is " + quotedForMessage(other->text) + " on line " + std::to_string(other->at.line) +
                       " meant as that?";
    }
    problems_.error(parent.at, message);
    return nullptr;
}

void Yaml::warnOfMisspeltKeys(const Node& parent, const Names& optionalKeys) const
{
    for (const std::string& meant : optionalKeys) {
        if (parent.find(meant))
            continue;
        for (const NodePtr& key : parent.keys) {
            if (key->text != meant && isNearMiss(key->text, meant))
                problems_.warn(key->at, "the key " + quotedForMessage(key->text) + " has no effect; did you mean " +
                                            quotedForMessage(meant) + "?");
        }
    }
}

std::string Yaml::text(const Node& parent, std::string_view key) const
{
    const Node* node = scalar(parent, key);
    return node ? node->text.substr(0, node->text.find_last_not_of(" \n") + 1) : "";
}

std::vector<const Node*> Yaml::maps(const Node& parent, std::string_view key) const
{
    std::vector<const Node*> found;
    if (const Node* list = expect(parent.find(key), Node::Kind::List, quotedForMessage(key))) {
        const std::string what = "each entry of " + quotedForMessage(key);
        for (const NodePtr& item : list->items) {
            if (expect(item.get(), Node::Kind::Map, what))
                found.push_back(item.get());
        }
    }
    return found;
}

/// yaml-cpp knows only where a scalar starts. The rest follows from walking its text and the file side by side.
Snippet Yaml::snippet(const Node& scalar) const
{
    const std::string& text = scalar.text;
    std::size_t at = skipAnchorsAndTags(scalar.offset);
    const char style = source_[at];
    if (style == '|' || style == '>')
        at = std::min(source_.find('\n', at), source_.size() - 1) + 1;
    else if (style == '"' || style == '\'')
        ++at;

    std::vector<Location> locations;
    locations.reserve(text.size() + 1);
    while (locations.size() < text.size() && at < source_.size()) {
        const char wanted = text[locations.size()];
        if (style == '"' && source_[at] == '\\') {
            if (source_[at + 1] != '\n') {
                do
                    locations.push_back(locate(at));
                while (locations.size() < text.size() && continuesCharacter(text[locations.size()]));
            }
            // A character of four bytes takes two \u escapes.
            const bool isPair = source_[at + 1] == 'u' && static_cast<unsigned char>(wanted) >= 0xF0;
            at += escapeLength(source_[at + 1]) * (isPair ? 2 : 1);
        } else if (source_[at] == wanted) {
            locations.push_back(locate(at));
            at += style == '\'' && wanted == '\'' ? 2 : 1;
        } else if (isSpace(wanted) && !isSpace(source_[at])) {
            locations.push_back(locate(at));
        } else {
            ++at;
        }
    }
    locations.resize(text.size() + 1, locate(std::min(at, source_.size())));
    return {text, std::move(locations)};
}

} // namespace whittle::engine::spec
