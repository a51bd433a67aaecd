#pragma once

#include "spec/catalog.hpp"
#include "worker/spec_support.hpp"

#include <stop_token>

namespace whittle::engine::spec {

/// The tests of a subject that has a spec, given the loaded plugin's own suite: one scripted test for each property.
/// Throws Error when the spec has errors, or does not fit the plugin.
std::shared_ptr<const WhittleSuite> suiteOf(const WhittleSuite& plugin, const Subject& subject);

/// Returns what a Campaign or a worker needs to run specs.
SpecSupport support();

/// Asks a worker, so that the plugin never loads in this process. Throws Error.
Catalog catalogOf(const std::filesystem::path& plugin, const Settings& settings, const std::stop_token& stop = {});

} // namespace whittle::engine::spec
