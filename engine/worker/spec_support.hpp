#pragma once

#include "core/settings.hpp"

#include <memory>

struct WhittleSuite;

namespace whittle::engine {

/// The functions through which a program adds specs to the engine. They live in `engine/spec`, which the engine
/// itself does not link, so that users of the engine do not need a YAML library.
struct SpecSupport {
    /// Makes one test for each property of the subject's spec. `plugin` is the loaded plugin's own suite.
    std::shared_ptr<const WhittleSuite> (*makeSuite)(const WhittleSuite& plugin, const Subject& subject) = nullptr;
    /// Returns, as JSON, the types and functions that the plugin offers to specs.
    std::string (*describeCatalog)(const WhittleSuite& plugin) = nullptr;
};

} // namespace whittle::engine
