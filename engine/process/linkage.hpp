#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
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

/// Where the functions of a program or a shared library lie.
class FunctionTable {
public:
    /// A file that is not a 64-bit ELF file has no functions.
    explicit FunctionTable(const std::filesystem::path& file);
    /// Returns true if `offset` is inside a function that has a symbol.
    bool hasSymbolAt(std::uint64_t offset) const;
    /// Returns the start of the function around `offset`. It comes from the unwinding table, which stripping keeps.
    std::optional<std::uint64_t> startOf(std::uint64_t offset) const;

private:
    struct Extent {
        std::uint64_t start;
        std::uint64_t size;
    };

    std::vector<Extent> symbols_;
    /// These are in rising order.
    std::vector<std::uint64_t> starts_;
};

/// Returns the libraries that the loader would load with `library`, directly or not. It runs none of their code.
std::vector<std::filesystem::path> dependenciesOf(const std::filesystem::path& library);

} // namespace whittle::engine
