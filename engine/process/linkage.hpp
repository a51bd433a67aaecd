#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace whittle::engine {

/// The names of the libraries and symbols that a program or a shared library needs or offers.
class DynamicNames {
public:
    /// Adds the names of `file`. One that is not a 64-bit ELF file has none.
    void read(const std::filesystem::path& file);
    /// Returns the first name that begins with `start`, or an empty string.
    std::string find(const std::string& start) const;

private:
    /// Each name follows a NUL.
    std::string names_;
};

/// Returns the libraries that the loader would load with `library`, directly or not. It runs none of their code.
std::vector<std::filesystem::path> dependenciesOf(const std::filesystem::path& library);

} // namespace whittle::engine
