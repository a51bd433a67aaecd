#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace whittle::engine {

/// Says whether a sanitizer's report has symbols. They take a good part of a second, which only a trace can afford.
enum class Symbols : std::uint8_t { No, Yes };

/// Returns the sanitizer runtime that must be preloaded into a process that loads this plugin.
/// Returns an empty string if the plugin needs none, as most do not.
std::string sanitizerRuntimeOf(const std::filesystem::path& plugin);

/// Returns this process's environment, with `runtime` preloaded and every sanitizer set to abort at its first report.
std::vector<std::string> workerEnvironment(const std::string& runtime, Symbols symbols);

} // namespace whittle::engine
