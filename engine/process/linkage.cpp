#include "process/linkage.hpp"

#include "core/error.hpp"
#include "execute/elf_file.hpp"
#include "process/subprocess.hpp"

#include <algorithm>
#include <sstream>

namespace whittle::engine {

namespace {

std::string dynamicStringTable(const std::filesystem::path& library)
{
    ElfFile file(library);
    const std::vector<Elf64_Shdr> sections = file.sections();
    const auto dynamic = std::ranges::find(sections, Elf64_Word{SHT_DYNAMIC}, &Elf64_Shdr::sh_type);
    if (dynamic == sections.end() || dynamic->sh_link >= sections.size())
        return {};
    const Elf64_Shdr& table = sections[dynamic->sh_link];
    const std::vector<char> names = file.read<char>(table.sh_offset, table.sh_size);
    return {names.begin(), names.end()};
}

/// Reads .eh_frame_hdr. After three words it has a pair for each function, whose first half is the function's start.
std::vector<std::uint64_t> functionStarts(ElfFile& file)
{
    // The first word gives the version and the encodings. Every common linker writes these.
    constexpr std::int32_t usualFormat = 0x3b031b01;
    const std::vector<Elf64_Phdr> segments = file.segments();
    const auto table = std::ranges::find(segments, Elf64_Word{PT_GNU_EH_FRAME}, &Elf64_Phdr::p_type);
    if (table == segments.end())
        return {};
    const auto words = file.read<std::int32_t>(table->p_offset, table->p_filesz);
    std::vector<std::uint64_t> starts;
    for (std::size_t i = 3; i < words.size() && words[0] == usualFormat; i += 2)
        starts.push_back(table->p_vaddr + static_cast<std::uint64_t>(words[i]));
    std::ranges::sort(starts);
    return starts;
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

FunctionTable::FunctionTable(const std::filesystem::path& file)
{
    ElfFile elf(file);
    for (const Elf64_Shdr& section : elf.sections())
        if (section.sh_type == SHT_SYMTAB || section.sh_type == SHT_DYNSYM)
            for (const Elf64_Sym& symbol : elf.read<Elf64_Sym>(section.sh_offset, section.sh_size))
                if (symbol.st_shndx != SHN_UNDEF && ELF64_ST_TYPE(symbol.st_info) != STT_TLS)
                    symbols_.push_back({.start = symbol.st_value, .size = symbol.st_size});
    starts_ = functionStarts(elf);
}

bool FunctionTable::hasSymbolAt(std::uint64_t offset) const
{
    return std::ranges::any_of(symbols_, [offset](const Extent& symbol) {
        return offset >= symbol.start && offset - symbol.start < symbol.size;
    });
}

std::optional<std::uint64_t> FunctionTable::startOf(std::uint64_t offset) const
{
    const auto next = std::ranges::upper_bound(starts_, offset);
    return next == starts_.begin() ? std::nullopt : std::optional(*std::prev(next));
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
