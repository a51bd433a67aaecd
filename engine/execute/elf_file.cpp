#include "execute/elf_file.hpp"

#include <algorithm>
#include <cstring>

namespace whittle::engine {

ElfFile::ElfFile(const std::filesystem::path& file) : file_(file, std::ios::binary)
{
    const auto header = read<Elf64_Ehdr>(0, sizeof(Elf64_Ehdr));
    if (!header.empty() && std::memcmp(header[0].e_ident, ELFMAG, SELFMAG) == 0 &&
        header[0].e_ident[EI_CLASS] == ELFCLASS64)
        header_ = header[0];
}

std::vector<Elf64_Shdr> ElfFile::sections()
{
    return read<Elf64_Shdr>(header_.e_shoff, header_.e_shnum * sizeof(Elf64_Shdr));
}

std::vector<Elf64_Phdr> ElfFile::segments()
{
    return read<Elf64_Phdr>(header_.e_phoff, header_.e_phnum * sizeof(Elf64_Phdr));
}

std::optional<Elf64_Shdr> ElfFile::section(std::string_view name)
{
    const std::vector<Elf64_Shdr> all = sections();
    if (header_.e_shstrndx >= all.size())
        return std::nullopt;
    std::vector<char> names = read<char>(all[header_.e_shstrndx].sh_offset, all[header_.e_shstrndx].sh_size);
    names.push_back('\0');
    const auto found = std::ranges::find_if(
        all, [&](const Elf64_Shdr& each) { return each.sh_name < names.size() && &names[each.sh_name] == name; });
    return found == all.end() ? std::nullopt : std::optional(*found);
}

bool ElfFile::hasSegment(Elf64_Word type)
{
    return std::ranges::count(segments(), type, &Elf64_Phdr::p_type) > 0;
}

bool ElfFile::isProgram()
{
    if (header_.e_type == ET_EXEC)
        return true;
    for (const Elf64_Phdr& segment : segments())
        if (segment.p_type == PT_DYNAMIC)
            for (const Elf64_Dyn& entry : read<Elf64_Dyn>(segment.p_offset, segment.p_filesz))
                if (entry.d_tag == DT_FLAGS_1 && (entry.d_un.d_val & DF_1_PIE) != 0)
                    return true;
    return false;
}

} // namespace whittle::engine
