#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace whittle::engine {

/// Says whether a sanitizer's report has symbols. They take a good part of a second, which only a trace can afford.
enum class Symbols : std::uint8_t { No, Yes };

/// What a program needs in order to load a plugin.
struct SanitizerNeeds {
    /// True if the plugin, or a library that it links, was built with a sanitizer.
    bool sanitized = false;
    /// The runtime to preload. It is empty if there is no need, as when the program has its own.
    std::string runtime;
};

/// Throws Error if the plugin needs a runtime that is not installed.
SanitizerNeeds sanitizerNeeds(const std::filesystem::path& plugin, const std::filesystem::path& program);

/// Returns the error message for a runtime with which a program dies before it starts.
std::string cannotPreloadText(const std::filesystem::path& plugin, const std::string& runtime);

/// Returns this process's environment, with `runtime` preloaded and every sanitizer set to abort at its first report.
std::vector<std::string> sanitizerEnvironment(const std::string& runtime, Symbols symbols);

} // namespace whittle::engine
