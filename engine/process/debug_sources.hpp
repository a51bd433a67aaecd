#pragma once

#include <filesystem>
#include <set>

namespace whittle::engine {

/// What the debug information of a program or a shared library says of its source.
struct DebugSources {
    /// The folders in which the compiler ran.
    std::set<std::filesystem::path> folders;
    /// Every source file and header that gave it code or types.
    std::set<std::filesystem::path> files;
};

/// Reads them with readelf, which runs none of the file's code. Finds none if there is no debug information or readelf.
DebugSources readDebugSources(const std::filesystem::path& binary);

} // namespace whittle::engine
