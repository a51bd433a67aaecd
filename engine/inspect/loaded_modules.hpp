#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace whittle::engine {

/// A program or a shared library in a process.
struct LoadedModule {
    std::filesystem::path file;
    std::filesystem::file_time_type modified;
    std::uint64_t start = 0;
    std::uint64_t end = 0;

    friend bool operator==(const LoadedModule&, const LoadedModule&) = default;
};

/// Returns none if the process is gone.
std::vector<LoadedModule> loadedModules(int process);

} // namespace whittle::engine
