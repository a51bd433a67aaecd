// Loads a plugin and reads what it declares. The rest of the engine sees only full-size copies of its structs.
#pragma once

#include "core/test_info.hpp"

#include <whittle/abi.h>

#include <filesystem>

namespace whittle::engine {

/// Throws Error unless the path is a file that could be a plugin, or a program with tests. It runs none of its code.
void checkPluginFile(const std::filesystem::path& plugin);
bool isProgram(const std::filesystem::path& file);
/// Returns true if this process is running that file.
bool isThisProgram(const std::filesystem::path& file);

/// Copies a suite and every struct that it points to, reading each no further than its `size`.
/// The copies have this release's size and live as long as the process. Missing optional members get defaults.
/// Throws Error, naming the member, if a struct is too short for one that is required.
const WhittleSuite& normaliseSuite(const WhittleSuite& foreign);

/// Loads a plugin into this process, never to be unloaded, and returns its normalised suite.
/// A program must be the one that this process runs. Throws Error with the cause if that fails.
const WhittleSuite& loadPlugin(const std::filesystem::path& plugin);

/// Returns what a suite of full-size structs declares. Throws Error for a mistake in a definition.
std::vector<TestInfo> describeSuite(const WhittleSuite& suite);

} // namespace whittle::engine
