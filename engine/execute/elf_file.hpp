// Reads the parts of a 64-bit ELF file. A file of any other kind has no parts.
#pragma once

#include <elf.h>
#include <filesystem>
#include <fstream>
#include <optional>
#include <vector>

namespace whittle::engine {

class ElfFile {
public:
    explicit ElfFile(const std::filesystem::path& file);

    std::vector<Elf64_Shdr> sections();
    std::vector<Elf64_Phdr> segments();
    std::optional<Elf64_Shdr> section(std::string_view name);

    /// Returns true for an executable, whether or not it is position-independent.
    bool isProgram();
    bool hasSegment(Elf64_Word type);

    /// Returns nothing if the range is not in the file, or is very large.
    template <class T>
    std::vector<T> read(std::uint64_t offset, std::uint64_t bytes)
    {
        constexpr std::uint64_t mostBytes = std::uint64_t{256} << 20U;
        std::vector<T> items(bytes > mostBytes ? 0 : bytes / sizeof(T));
        file_.clear();
        file_.seekg(static_cast<std::streamoff>(offset))
            .read(reinterpret_cast<char*>(items.data()), static_cast<std::streamsize>(items.size() * sizeof(T)));
        return file_ ? items : std::vector<T>();
    }

private:
    std::ifstream file_;
    Elf64_Ehdr header_{};
};

} // namespace whittle::engine
