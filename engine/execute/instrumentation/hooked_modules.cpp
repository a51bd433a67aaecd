#include "execute/instrumentation/hooked_modules.hpp"

#include <cstring>
#include <filesystem>
#include <link.h>
#include <span>

namespace whittle::engine {
namespace {

// NOLINTBEGIN(performance-no-int-to-ptr): the loader gives addresses as integers

/// Returns the table that a note in this segment leads to, or null.
void* tableInNotes(std::uintptr_t at, const ElfW(Phdr) & segment, hooks::NoteType type)
{
    constexpr std::string_view owner{"Whittle\0", 8};
    const std::uintptr_t alignment = std::max<std::uintptr_t>(segment.p_align, 4);
    const auto aligned = [&](std::uintptr_t address) { return (address + alignment - 1) / alignment * alignment; };
    for (const std::uintptr_t end = at + segment.p_memsz; at + sizeof(ElfW(Nhdr)) <= end;) {
        const auto& note = *reinterpret_cast<const ElfW(Nhdr)*>(at);
        const std::uintptr_t name = at + sizeof note;
        const std::uintptr_t content = aligned(name + note.n_namesz);
        at = aligned(content + note.n_descsz);
        if (at <= end && note.n_type == static_cast<std::uint32_t>(type) && note.n_descsz == sizeof(std::int32_t) &&
            std::string_view(reinterpret_cast<const char*>(name), note.n_namesz) == owner)
            return reinterpret_cast<char*>(content) + *reinterpret_cast<const std::int32_t*>(content);
    }
    return nullptr;
}

// NOLINTEND(performance-no-int-to-ptr)

HookedModule describeLoaded(const dl_phdr_info& loaded, hooks::NoteType type)
{
    HookedModule module{.path = loaded.dlpi_name, .base = loaded.dlpi_addr, .readOnly = {}, .table = nullptr};
    for (const ElfW(Phdr) & segment : std::span(loaded.dlpi_phdr, loaded.dlpi_phnum)) {
        const std::uintptr_t begin = loaded.dlpi_addr + segment.p_vaddr;
        if (segment.p_type == PT_NOTE && !module.table)
            module.table = tableInNotes(begin, segment, type);
        else if (segment.p_type == PT_LOAD && (segment.p_flags & PF_W) == 0)
            module.readOnly.push_back({.begin = begin, .end = begin + segment.p_memsz});
    }
    return module;
}

} // namespace

std::vector<HookedModule> findHookedModules(hooks::NoteType type)
{
    struct Search {
        hooks::NoteType type;
        std::vector<HookedModule> found;
    } search{.type = type, .found = {}};
    dl_iterate_phdr(
        [](dl_phdr_info* loaded, std::size_t, void* data) {
            Search& own = *static_cast<Search*>(data);
            if (HookedModule module = describeLoaded(*loaded, own.type); module.table)
                own.found.push_back(std::move(module));
            return 0;
        },
        &search);

    for (HookedModule& module : search.found) {
        std::error_code ignored;
        // The program itself has no name here.
        module.path = module.path.empty() ? std::filesystem::read_symlink("/proc/self/exe", ignored)
                                          : std::filesystem::absolute(module.path, ignored);
    }
    return std::move(search.found);
}

std::optional<Site> siteOf(std::span<const HookedModule> modules, std::uintptr_t address)
{
    for (std::size_t module = 0; module < modules.size(); ++module)
        for (const HookedModule::Range& range : modules[module].readOnly)
            if (range.has(address))
                return siteAt(module, address - modules[module].base);
    return std::nullopt;
}

std::vector<InstrumentedModule> findInstrumentedModules()
{
    std::vector<InstrumentedModule> modules;
    for (const HookedModule& module : findHookedModules(hooks::NoteType::Coverage)) {
        const auto& table = *static_cast<const hooks::CoverageTable*>(module.table);
        modules.push_back(
            {.path = module.path, .blockHook = reinterpret_cast<std::uintptr_t>(table.blockHook) - module.base});
    }
    return modules;
}

} // namespace whittle::engine
