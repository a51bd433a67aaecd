#include "process/linkage.hpp"

#include "core/error.hpp"
#include "process/subprocess.hpp"

#include <elf.h>
#include <fstream>
#include <sstream>

namespace whittle::engine {

namespace {

template <class T>
bool readAt(std::ifstream& file, std::uint64_t offset, T* target, std::size_t count = 1)
{
    return static_cast<bool>(
        file.seekg(static_cast<std::streamoff>(offset))
            .read(reinterpret_cast<char*>(target), static_cast<std::streamsize>(count * sizeof(T))));
}

std::string dynamicStringTable(const std::filesystem::path& library)
{
    constexpr std::uint64_t mostBytes = std::uint64_t{256} << 20U;
    std::ifstream file(library, std::ios::binary);
    Elf64_Ehdr header{};
    Elf64_Shdr section{};
    if (!readAt(file, 0, &header) || header.e_ident[EI_CLASS] != ELFCLASS64)
        return {};
    for (std::uint64_t i = 0; i < header.e_shnum && readAt(file, header.e_shoff + i * sizeof section, &section); ++i) {
        if (section.sh_type != SHT_DYNAMIC)
            continue;
        if (!readAt(file, header.e_shoff + section.sh_link * sizeof section, &section) || section.sh_size > mostBytes)
            break;
        std::string names(section.sh_size, '\0');
        return readAt(file, section.sh_offset, names.data(), names.size()) ? names : std::string();
    }
    return {};
}

} // namespace

void DynamicNames::read(const std::filesystem::path& file)
{
    names_ += dynamicStringTable(file);
}

std::string DynamicNames::find(const std::string& start) const
{
    const std::size_t at = names_.find('\0' + start);
    return at == std::string::npos ? "" : names_.c_str() + at + 1;
}

std::vector<std::filesystem::path> dependenciesOf(const std::filesystem::path& library)
{
    std::istringstream lines;
    try {
        lines.str(runProgram({"ldd", std::filesystem::absolute(library)}).output);
    } catch (const Error&) {
        return {}; // ldd is not installed.
    }
    // A line is "name => path (0xaddress)", or "path (0xaddress)" if the library is needed by its path.
    constexpr std::string_view arrow = " => ";
    std::vector<std::filesystem::path> libraries;
    for (std::string line; std::getline(lines >> std::ws, line);) {
        if (const std::size_t at = line.find(arrow); at != std::string::npos)
            line.erase(0, at + arrow.size());
        if (const std::size_t address = line.rfind(" (0x"); address != std::string::npos && line.find('/') < address)
            libraries.emplace_back(line.substr(0, address));
    }
    return libraries;
}

} // namespace whittle::engine
