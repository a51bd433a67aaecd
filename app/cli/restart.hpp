#pragma once

#include "core/settings.hpp"

#include <filesystem>

namespace whittle::cli {

/// Some tests cannot be loaded into this process. A sanitizer must be in place when a process starts, and the tests of
/// a program need that program. If `settings` would load such tests here, this starts the same command again in a
/// process that suits them, in place of this one. A debugger follows.
/// A subcommand calls it once, before it starts a thread or prints anything. `input` is a file that the command has
/// already read. Throws Error if that cannot be read again.
void restartIfNeeded(const std::filesystem::path& plugin, const engine::Settings& settings,
                     const std::filesystem::path& input = {});

} // namespace whittle::cli
