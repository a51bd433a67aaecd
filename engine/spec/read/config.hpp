#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace whittle::engine::spec {

enum class Level : std::uint8_t { Basic, Enhanced, Full };

struct Config {
    /// Empty when there is none.
    std::filesystem::path file;
    Level level = Level::Basic;
    std::optional<bool> propertyTests;
};

/// The nearest .autospec/config.yml above the spec. Throws Error when it is wrong.
Config readConfig(const std::filesystem::path& spec);

/// Which setting to change; absent when the configuration allows it.
std::optional<std::string> whyNoProperties(const Config& config);
std::optional<std::string> whyNoGeneration(const Config& config);

} // namespace whittle::engine::spec
