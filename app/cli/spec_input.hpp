#pragma once

#include "cli/subcommand.hpp"
#include "core/settings.hpp"
#include "spec/tree.hpp"

namespace whittle::cli {

/// The spec and the plugin that validate, verify and generate are given.
struct SpecInput {
    std::string name;
    std::filesystem::path plugin;

    /// SPEC and --plugin.
    std::vector<Option> options(std::string pluginHelp);
    std::filesystem::path file() const;
    /// With its tasks, and checked against the plugin if there is one.
    engine::spec::Spec read(const engine::Settings& settings) const;
};

} // namespace whittle::cli
