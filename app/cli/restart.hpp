#pragma once

#include "core/settings.hpp"

#include <filesystem>

namespace whittle::cli {

/// A sanitizer's runtime and options must be in place when a process starts. So if `settings` would load a sanitized
/// plugin into this process, this starts the same command again with them, in place of this process. A debugger
/// follows. A subcommand calls it once, before it starts a thread or prints anything. `input` is a file that the
/// command has already read. Throws Error if that cannot be read again.
void restartIfSanitized(const std::filesystem::path& plugin, const engine::Settings& settings,
                        const std::filesystem::path& input = {});

} // namespace whittle::cli
