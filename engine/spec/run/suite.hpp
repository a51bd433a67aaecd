#pragma once

#include "spec/catalog.hpp"
#include "worker/spec_support.hpp"

#include <stop_token>

namespace whittle::engine::spec {

/// Builds a suite with one scripted test for each property of the subject's spec. `plugin` is the plugin's own suite.
/// Throws Error if the spec has errors or does not fit the plugin.
std::shared_ptr<const WhittleSuite> suiteOf(const WhittleSuite& plugin, const Subject& subject);

/// Returns what a Campaign or a worker needs to run specs.
SpecSupport support();

/// Gets the plugin's catalog from a worker, so that the plugin never loads in this process. Throws Error.
Catalog catalogOf(const std::filesystem::path& plugin, const Settings& settings, const std::stop_token& stop = {});

} // namespace whittle::engine::spec
