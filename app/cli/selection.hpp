#pragma once

#include "cli/console.hpp"
#include "cli/subcommand.hpp"

namespace whittle::cli {

/// A report or replay file, and which of its failures the user means.
struct Selection {
    std::filesystem::path file;
    std::optional<std::string> test;
    std::optional<std::size_t> failure;
    /// Replaces what the file names.
    engine::Subject subject;

    /// FILE, --plugin, --spec, --test and --failure.
    std::vector<Option> options();
    /// Only the chosen failures and their tests, at least one. It loads no plugin.
    engine::Report read() const;
    /// As `read`, for a subcommand that will load the plugin: there must be one, and the user is told which.
    engine::Report readToRun(Console& console) const;
};

std::size_t failureCount(const engine::Report& report);

/// Names the arguments and givens that the failures leave out, since a misspelt key would otherwise go unseen.
void noteOmissions(const engine::Report& report, const std::vector<engine::TestInfo>& tests, Console& console);

} // namespace whittle::cli
