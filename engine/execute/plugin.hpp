#pragma once

#include "core/test_info.hpp"

#include <whittle/abi.h>

#include <filesystem>

namespace whittle::engine {

/// Throws Error unless the path is a file that could be a plugin. It runs none of the file's code.
void checkPluginFile(const std::filesystem::path& plugin);

/// Loads a plugin into this process, for good. Throws Error with the cause.
const WhittleSuite& loadPlugin(const std::filesystem::path& plugin);

/// What the suite declares. Throws Error for a mistake in a definition.
std::vector<TestInfo> describeSuite(const WhittleSuite& suite);

} // namespace whittle::engine
