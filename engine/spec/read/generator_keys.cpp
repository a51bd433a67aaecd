#include "spec/read/generator_keys.hpp"

#include "core/display/text.hpp"

#include <algorithm>

namespace whittle::engine::spec {

void warnOfUnknownKeys(const Node& map, const Names& known, const std::string& advice, Problems& problems)
{
    for (const NodePtr& key : map.keys) {
        if (std::ranges::find(known, key->text) != known.end())
            continue;
        const auto meant = std::ranges::find_if(known, [&](const auto& name) { return isNearMiss(key->text, name); });
        problems.warn(key->at, "the key " + quotedForMessage(key->text) + " has no effect; " +
                                   (meant == known.end() ? advice : "did you mean " + quotedForMessage(*meant) + "?"));
    }
}

Names settingsOf(Generator::Kind kind)
{
    switch (kind) {
    case Generator::Kind::Bool:
        return {};
    case Generator::Kind::String:
        return {"min_length", "max_length"};
    case Generator::Kind::List:
        return {"min_length", "max_length", "element"};
    default:
        return {"min", "max"};
    }
}

void warnOfIgnoredSettings(const Node& node, const Node* constraints, const Names& settings, Problems& problems)
{
    const std::string advice = "this type takes " + (settings.empty() ? "no constraints" : joined(settings, ", "));
    Names besideType = settings;
    besideType.insert(besideType.end(), {"type", "constraints"});
    warnOfUnknownKeys(node, besideType, advice, problems);
    if (constraints)
        warnOfUnknownKeys(*constraints, settings, advice, problems);
    for (const Node* map : {&node, constraints}) {
        for (std::size_t i = 0; map && i < map->keys.size(); ++i) {
            const Node& key = *map->keys[i];
            if (std::ranges::find(settings, key.text) == settings.end())
                continue;
            const std::string start = "the key " + quotedForMessage(key.text) + " has no effect; ";
            if (map->items[i]->kind == Node::Kind::Null)
                problems.warn(key.at, start + "it has no value");
            else if (map == &node && constraints && constraints->find(key.text))
                problems.warn(key.at, start + "the one under \"constraints\" overrides it");
        }
    }
}

} // namespace whittle::engine::spec
