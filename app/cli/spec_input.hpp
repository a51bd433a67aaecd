#pragma once

#include "cli/subcommand.hpp"
#include "core/settings.hpp"
#include "spec/tree.hpp"

namespace whittle::cli {

/// The spec and the plugin that validate, verify and generate are given.
struct SpecInput {
    std::string name;
    std::filesystem::path plugin;

    /// Returns the operand SPEC and the option --plugin.
    std::vector<Option> options(std::string pluginHelp);
    std::filesystem::path file() const;
    /// Reads the spec with its tasks, and checks it against the plugin if there is one.
    engine::spec::Spec read(const engine::Settings& settings) const;
};

} // namespace whittle::cli
