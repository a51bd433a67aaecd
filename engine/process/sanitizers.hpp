#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace whittle::engine {

/// Symbols in a sanitizer's report take a good part of a second, which only a trace can afford.
enum class Symbols : std::uint8_t { No, Yes };

/// The runtime that must be loaded first in a process that loads this plugin; empty for most plugins.
std::string sanitizerRuntimeOf(const std::filesystem::path& plugin);

/// This process's environment, with the runtime preloaded and every sanitizer set to abort at its first report.
std::vector<std::string> workerEnvironment(const std::string& runtime, Symbols symbols);

} // namespace whittle::engine
