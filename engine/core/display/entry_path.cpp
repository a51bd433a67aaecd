#include "core/display/entry_path.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"

#include <charconv>
#include <numeric>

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
    return LinkTargets(state).pathOf(link);
}

const Value& valueAt(const Value& state, const EntryPath& path)
{
    const Value* value = &state;
    for (const std::size_t index : path)
        value = &value->items()[index];
    return *value;
}

std::optional<EntryPath> LinkTargets::pathOf(const Value& link) const
{
    EntryPath path;
    return follow(state_, link.text(), path) ? std::optional(path) : std::nullopt;
}

const Value* LinkTargets::valueOf(const Value& link) const
{
    const std::optional<EntryPath> path = pathOf(link);
    return path ? &valueAt(state_, *path) : nullptr;
}

/// Returns the items of `value` that the start of `text` may name.
std::vector<std::size_t> LinkTargets::candidates(const Value& value, std::string_view text) const
{
    std::vector<std::size_t> found;
    if (value.kind() == Value::Kind::Record) {
        found.resize(value.items().size());
        std::iota(found.begin(), found.end(), std::size_t{0});
    } else if (value.kind() == Value::Kind::Map) {
        auto& parts = mapParts_[value.items().data()];
        if (parts.empty())
            for (std::size_t index = 1; index < value.items().size(); index += 2)
                parts.emplace(pathPart(value, index, false), index);
        // A key may itself hold a bracket, so each one is tried as its end.
        for (std::size_t end = text.find(']'); end != std::string_view::npos; end = text.find(']', end + 1))
            for (auto [part, last] = parts.equal_range(std::string(text.substr(0, end + 1))); part != last; ++part)
                found.insert(found.end(), {part->second - 1, part->second});
    } else {
        std::size_t index = value.items().size();
        std::from_chars(text.data() + 1, text.data() + text.size(), index);
        if (index < value.items().size())
            found.push_back(index);
    }
    return found;
}

bool LinkTargets::follow(const Value& value, std::string_view text, EntryPath& path) const
{
    if (text.empty())
        return true;
    for (const std::size_t index : candidates(value, text)) {
        const std::string part = pathPart(value, index, path.empty());
        if (!text.starts_with(part))
            continue;
        path.push_back(index);
        if (follow(value.items()[index], text.substr(part.size()), path))
            return true;
        path.pop_back();
    }
    return false;
}

} // namespace whittle::engine
