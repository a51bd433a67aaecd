#pragma once

#include "cli/console.hpp"
#include "cli/subcommand.hpp"

namespace whittle::cli {

/// A report or replay file, and which of its failures the user means.
struct Selection {
    std::filesystem::path file;
    std::optional<std::string> test;
    std::optional<std::size_t> failure;
    /// These paths override the plugin and the spec that the file names.
    engine::Subject subject;

    /// Returns the operand FILE and the options --plugin, --spec, --test and --failure.
    std::vector<Option> options();
    /// Returns a report of only the chosen failures and their tests. It loads no plugin.
    /// Throws Error if no failure is chosen.
    engine::Report read() const;
    /// Works like `read`, for a subcommand that will load the plugin.
    /// There must be a plugin, and the user is told which one the file names.
    /// It calls restartIfNeeded().
    engine::Report readToRun(const engine::Settings& settings, Console& console) const;
};

std::size_t failureCount(const engine::Report& report);

/// Prints the arguments and givens that the failures leave out, since a misspelt key would otherwise go unseen.
void noteOmissions(const engine::Report& report, const std::vector<engine::TestInfo>& tests, Console& console);

} // namespace whittle::cli
