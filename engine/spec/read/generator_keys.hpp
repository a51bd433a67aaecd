#pragma once

#include "spec/read/yaml.hpp"
#include "spec/tree.hpp"

/// Knows which keys a generator's definition takes, and warns of each one that has no effect.
namespace whittle::engine::spec {

/// Returns the keys that a primitive takes. Those of its range come first.
Names settingsOf(Generator::Kind kind);

/// Warns of each key of `map` that is not among `known`. `advice` ends the message if the key is no typo.
void warnOfUnknownKeys(const Node& map, const Names& known, const std::string& advice, Problems& problems);

/// Warns of each key of a primitive that is unknown, has no value, or is overridden under `constraints`.
/// `constraints` may be null.
void warnOfIgnoredSettings(const Node& node, const Node* constraints, const Names& settings, Problems& problems);

} // namespace whittle::engine::spec
