#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace whittle::engine::spec {

enum class Level : std::uint8_t { Basic, Enhanced, Full };

/// The `verification` settings in .autospec/config.yml.
struct Config {
    /// This is empty if there is no configuration file.
    std::filesystem::path file;
    Level level = Level::Basic;
    std::optional<bool> propertyTests;
};

/// Reads the nearest .autospec/config.yml above the spec. Throws Error if that file is invalid.
Config readConfig(const std::filesystem::path& spec);

/// Each returns a message that says which setting to change, or nothing if the configuration allows the action.
std::optional<std::string> whyNoProperties(const Config& config);
std::optional<std::string> whyNoGeneration(const Config& config);

} // namespace whittle::engine::spec
