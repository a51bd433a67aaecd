#include "core/display/entry_path.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"

namespace whittle::engine {

namespace {

/// Returns what item `index` of `parent` adds to a path.
std::string pathPart(const Value& parent, std::size_t index, bool isFirstPart)
{
    if (parent.kind() == Value::Kind::Record)
        return (isFirstPart ? "" : ".") + printable(parent.names()[index]);
    if (parent.kind() != Value::Kind::Map)
        return '[' + std::to_string(index) + ']';
    // A key names its entry only if it is short enough to be written in full.
    constexpr std::size_t longestKey = 40;
    const Value& key = parent.items()[index - index % 2];
    const bool isPlainKey = key.kind() <= Value::Kind::Symbol && key.text().size() <= longestKey;
    const std::string entry = isPlainKey ? valueText(key) : '#' + std::to_string(index / 2);
    return '[' + entry + (index % 2 == 0 ? "].key" : "]");
}

bool followPath(const Value& value, std::string_view text, EntryPath& path)
{
    if (text.empty())
        return true;
    for (std::size_t index = 0; index < value.items().size(); ++index) {
        const std::string part = pathPart(value, index, path.empty());
        if (!text.starts_with(part))
            continue;
        path.push_back(index);
        if (followPath(value.items()[index], text.substr(part.size()), path))
            return true;
        path.pop_back();
    }
    return false;
}

} // namespace

std::string pathText(const Value& state, const EntryPath& path)
{
    std::string text;
    const Value* value = &state;
    for (const std::size_t index : path) {
        text += pathPart(*value, index, value == &state);
        value = &value->items()[index];
    }
    return text;
}

std::optional<EntryPath> linkTarget(const Value& state, const Value& link)
{
    EntryPath path;
    return followPath(state, link.text(), path) ? std::optional(path) : std::nullopt;
}

} // namespace whittle::engine
